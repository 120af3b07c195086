#pragma once

#include <algorithm>
#include <cstdint>

#include "engine/search.hpp"

namespace clrip::lns {

/// The effort that a search may spend, in iterations, in time or in both.
class Budget {
 public:
  Budget(double iterations, const Stop& stop) : iterations_(iterations), stop_(stop) {}

  void count_iteration() { ++done_; }
  [[nodiscard]] std::uint64_t done() const { return done_; }
  [[nodiscard]] const Stop& stop() const { return stop_; }

  /// The share used, which is 1 or more once the search must end.
  [[nodiscard]] double used() const {
    if (stop_.reached()) return 1;
    const double by_count = static_cast<double>(done_) / iterations_;
    return std::max(by_count, stop_.elapsed() / stop_.time_limit());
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
