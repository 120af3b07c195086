#pragma once

#include "experiments/run/progress.hpp"

namespace clrip::cli {

/// Shows progress on standard error: a bar on a terminal, a line now and then elsewhere.
class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

  void show(const Progress& progress);

 private:
  bool is_terminal_;
  double next_line_at_;
};

}  // namespace clrip::cli
