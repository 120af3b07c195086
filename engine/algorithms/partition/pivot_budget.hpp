#pragma once

#include "clrip/stop.hpp"

namespace clrip {

/// When the simplex solvers that share it must give up.
struct PivotBudget {
  const Stop* stop;
  double pivots = unlimited;  ///< Those still left.

  [[nodiscard]] bool is_spent() const { return pivots <= 0 || stop->reached(); }
};

}  // namespace clrip
