#pragma once

#include <algorithm>
#include <cstdint>

#include "engine/algorithms/search.hpp"

namespace clrip::lns {

/// The effort that a search may spend. Given a number of iterations, the clock only cuts it off,
/// so that a time limit which is not reached changes nothing.
class Budget {
 public:
  /// With unlimited iterations, the budget is the time limit of `stop`, which must outlive it.
  Budget(double iterations, const Stop& stop) : iterations_(iterations), stop_(stop) {}

  void count_iteration() { ++done_; }
  [[nodiscard]] std::uint64_t done() const { return done_; }
  [[nodiscard]] const Stop& stop() const { return stop_; }

  /// The share used, which is 1 or more once the search must end.
  [[nodiscard]] double used() const {
    if (stop_.reached()) return 1;
    if (iterations_ == unlimited) return stop_.share_used();
    return static_cast<double>(done_) / iterations_;
  }

  /// The same for work that counts no iterations, given its steps of about a nanosecond each.
  [[nodiscard]] double used_with(double steps) const {
    constexpr double steps_an_iteration = 5000;
    return used() + steps / steps_an_iteration / iterations_;
  }

  /// The iterations in the whole budget, going by the pace so far.
  [[nodiscard]] double expected_iterations() const {
    return static_cast<double>(done_) / std::max(used(), 1e-18);
  }

 private:
  double iterations_;
  const Stop& stop_;
  std::uint64_t done_ = 0;
};

}  // namespace clrip::lns
