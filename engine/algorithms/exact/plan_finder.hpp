#pragma once

#include <cstdint>
#include <optional>

#include "clrip/algorithm.hpp"
#include "clrip/random.hpp"

namespace clrip::exact {

/// Runs lns for `exact`: briefly at first, and for longer once a proof turns out to be hard. All
/// the arguments must outlive it.
class PlanFinder {
 public:
  PlanFinder(const Instance& instance, const Settings& settings, Random& random, Stop& stop);

  /// The result has no routes where no solution was found.
  SearchResult first_plan(Trace& trace);

  /// A Helper of branch_and_price. It returns nothing while a longer run is not due.
  std::optional<Solution> another_plan(std::uint64_t paths, bool is_giving_up);

  /// What the other threads spent in `another_plan`.
  [[nodiscard]] CrewTime later_time() const { return later_time_; }

 private:
  /// In rising order of length.
  enum class Run { quick, thorough, whole_share };

  SearchResult run(Run length, Trace& trace);

  const Instance& instance_;
  const Settings& settings_;
  Random& random_;
  Stop& stop_;
  double quick_iterations_;
  Run longest_ = Run::quick;
  CrewTime later_time_;
};

}  // namespace clrip::exact
