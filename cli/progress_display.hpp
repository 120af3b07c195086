#pragma once

#include "experiments/run/progress.hpp"

namespace clrip::cli {

/// Shows progress on standard error: a bar on a terminal, a line now and then elsewhere. New
/// standings get a line now and then in both.
class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

  void show(const Progress& progress);
  /// Prints a line above the bar.
  void tell(const std::string& line) const;

 private:
  bool is_terminal_;
  double next_line_at_;
  double next_standings_at_ = 0;
  std::string standings_;
};

}  // namespace clrip::cli
