#include "cli/progress_display.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>

namespace clrip::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";
constexpr std::size_t bar_width = 24;
constexpr double least_seconds_between_lines = 5;

}  // namespace

ProgressDisplay::ProgressDisplay()
    : is_terminal_(isatty(STDERR_FILENO) == 1), next_line_at_(least_seconds_between_lines) {}

ProgressDisplay::~ProgressDisplay() {
  if (is_terminal_) std::cerr << erase_line;
}

void ProgressDisplay::show(const Progress& progress) {
  const double share = std::min(progress.share_of_effort, 1.0);
  std::string text =
      fmt::format("{:3.0f}%  {}/{} runs", 100 * share, progress.stored, progress.total);
  if (progress.failed > 0) text += fmt::format(", {} failed", progress.failed);
  if (share > 0) text += ", " + duration_text(progress.seconds * (1 - share) / share) + " left";
  if (is_terminal_) {
    const std::string filled(static_cast<std::size_t>(share * bar_width), '#');
    std::cerr << fmt::format("{}[{:.<{}}] {}", erase_line, filled, bar_width, text);
  } else if (progress.seconds >= next_line_at_) {
    // The pauses grow, so that the log of a day's run stays short.
    next_line_at_ = progress.seconds + std::max(least_seconds_between_lines, progress.seconds / 10);
    std::cerr << text << '\n';
  }
}

std::string duration_text(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = std::llround(std::min(seconds, 1e15));
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace clrip::cli
