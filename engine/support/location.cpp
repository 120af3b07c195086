#include "engine/support/location.hpp"

#include <fmt/format.h>

#include "clrip/error.hpp"

namespace clrip {

Location Location::at_line(std::size_t line) const {
  Location moved = *this;
  moved.line_ = line;
  return moved;
}

std::string Location::describe(std::string_view cause) const {
  if (!source_) return std::string(cause);
  if (line_ == 0) return fmt::format("{}: {}", *source_, cause);
  return fmt::format("{}:{}: {}", *source_, line_, cause);
}

void Location::fail(std::string_view cause) const {
  throw InputError(describe(cause));
}

}  // namespace clrip
