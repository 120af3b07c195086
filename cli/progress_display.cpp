#include "cli/progress_display.hpp"

#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace clrip::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";
constexpr double least_seconds_between_lines = 5;

}  // namespace

ProgressDisplay::ProgressDisplay()
    : is_terminal_(isatty(STDERR_FILENO) == 1), next_line_at_(least_seconds_between_lines) {}

ProgressDisplay::~ProgressDisplay() {
  if (is_terminal_) std::cerr << erase_line;
}

void ProgressDisplay::show(const Progress& progress) {
  if (is_terminal_) {
    std::cerr << erase_line + progress.bar() + ' ' + progress.text();
  } else if (progress.seconds >= next_line_at_) {
    // The pauses grow, so that the log of a day's run stays short.
    next_line_at_ = progress.seconds + std::max(least_seconds_between_lines, progress.seconds / 10);
    std::cerr << progress.text() << '\n';
  }
}

}  // namespace clrip::cli
