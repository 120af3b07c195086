#pragma once

namespace clrip::lns {

/// Where a cooling stands after a round of iterations.
struct Round {
  double progress = 0;     ///< From 0 to 1.
  double pace = 0;         ///< The progress that a round makes.
  bool is_urgent = false;  ///< Whether finding a feasible solution comes first.
};

/// Raises the penalty of a limit that is broken, and lowers that of one that holds. A limit is then
/// broken for a share of the time, which falls as the cooling goes on. A search that is always
/// feasible could hardly move between depots or vehicles that are full to the last unit.
class PenaltyRule {
 public:
  explicit PenaltyRule(Round round);

  /// `first` is the penalty with which a cooling starts.
  [[nodiscard]] double next(double penalty, bool is_broken, double first) const;

 private:
  double change_;
  double share_;
};

}  // namespace clrip::lns
