#pragma once

#include <stdexcept>
#include <string>

namespace clrip {

/// An assertion that stays on in a release, for an invariant that is cheap to check and whose
/// failure would put something false in a store or a report. Throws std::logic_error.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) [[unlikely]]
    throw std::logic_error(std::string("it should hold that ") + invariant);
}

}  // namespace clrip
