#include "experiments/run/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace clrip {

std::string Progress::text() const {
  const double share = std::min(share_of_effort, 1.0);
  std::string words =
      fmt::format("{:3.0f}%  {}/{}{} runs", 100 * share, stored, total, may_grow ? "+" : "");
  if (failed > 0) words += fmt::format(", {} failed", failed);
  if (share > 0)
    words +=
        (may_grow ? ", about " : ", ") + duration_text(seconds * (1 - share) / share) + " left";
  return words;
}

std::string Progress::bar() const {
  constexpr std::size_t width = 24;
  const std::string filled(static_cast<std::size_t>(std::min(share_of_effort, 1.0) * width), '#');
  return fmt::format("[{:.<{}}]", filled, width);
}

std::string duration_text(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = std::llround(std::min(seconds, 1e15));
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace clrip
