#pragma once

#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/instance.hpp"

namespace clrip::exact {

/// A retailer that a path may still take.
struct Option {
  SiteIndex place = 0;  ///< Among the depot's candidates.
  SiteIndex retailer = 0;
  double demand = 0;
  double worth = 0;  ///< As in Candidate.
  double leg = 0;    ///< No way to it from the end of the path is shorter.
  double way_home = 0;
  double least_rate = 0;  ///< Of a completion that includes it.
  double bound = 0;       ///< On the reduced cost of a completion that takes it next.
};

/// Bounds the completions of a path under the inventory objective, by which retailers they could
/// reach. It ignores the ways between those retailers, so it is strong where routes have few stops
/// and Q is at its cap. README.md has the proof.
///
/// A "completion" of a path is a route that begins with it. Its "rate" is what a unit of demand
/// pays for trips and orders (CycleCost::rate); a longer route has a higher rate.
class ReachBound {
 public:
  struct Path {
    double demand = 0;
    double room = 0;  ///< For more demand.
    double rate = 0;  ///< The least of any completion.
    double base = 0;  ///< The bound at that rate, before any further retailer is counted.
  };

  /// Sets the options' bounds, and drops those that no completion below the threshold includes at
  /// any position. The options must be in the order of rising worth.
  void narrow(const Path& path, double threshold, std::vector<Option>& options);

 private:
  /// A rate at which the bound may drop, because the retailer `joining` comes into reach. `bound`
  /// holds for completions of exactly this rate, and `bound_from_here` for this rate or higher.
  struct Step {
    double rate = 0;
    const Option* joining = nullptr;
    double bound = 0;
    double bound_from_here = 0;
  };

  double bound_each_rate(const Path& path, const std::vector<Option>& options);

  std::vector<Step> steps_;
};

}  // namespace clrip::exact
