#include "cli/progress_display.hpp"

#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "analysis/tables/table.hpp"

namespace clrip::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";
constexpr double least_seconds_between_lines = 5;

/// The pauses grow, so that the log of a day's run stays short.
double next_line_after(double seconds) {
  return seconds + std::max(least_seconds_between_lines, seconds / 10);
}

}  // namespace

ProgressDisplay::ProgressDisplay()
    : is_terminal_(isatty(STDERR_FILENO) == 1), next_line_at_(least_seconds_between_lines) {}

ProgressDisplay::~ProgressDisplay() {
  if (is_terminal_) std::cerr << erase_line;
}

void ProgressDisplay::tell(const std::string& line) const {
  std::cerr << (is_terminal_ ? erase_line : "") + line + '\n';
}

void ProgressDisplay::show(const Progress& progress) {
  const bool is_news = !progress.standings.empty() && progress.standings != standings_ &&
                       progress.seconds >= next_standings_at_;
  if (is_news) {
    standings_ = progress.standings;
    next_standings_at_ = next_line_after(progress.seconds);
    tell(wrapped(standings_, "  "));
  }
  if (is_terminal_) {
    std::cerr << erase_line + progress.bar() + ' ' + progress.text();
  } else if (is_news || progress.seconds >= next_line_at_) {
    next_line_at_ = next_line_after(progress.seconds);
    tell(progress.text());
  }
}

}  // namespace clrip::cli
