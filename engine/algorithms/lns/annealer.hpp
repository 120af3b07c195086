#pragma once

#include <memory>

#include "engine/algorithms/lns/budget.hpp"
#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/algorithms/partition/column.hpp"
#include "engine/support/random.hpp"

namespace clrip::lns {

/// lns.cpp says what each means.
struct Parameters {
  double iterations = unlimited;
  double removed = 12;
  double start_temperature = 1;
  double end_temperature = 0.03;
  double scouting = 0.25;
  bool recombine = true;
};

/// A set of depots with the best solution known for it.
struct Candidate {
  DepotSet depots;
  Solution solution;
  double cost = unlimited;  ///< Unlimited while the solution overloads a depot.
};

/// One cooling, which ends after so many iterations or at so much of the budget.
struct Cooling {
  double iterations = unlimited;
  double until = 1;
  double heat = 1;  ///< Scales the starting temperature.
  bool collects_routes = false;
};

/// Ruin-and-recreate under simulated annealing, with the depots held fixed.
class Annealer {
 public:
  virtual ~Annealer() = default;

  /// Does one cooling, and returns its best solution that overloads no depot, with the depots that
  /// it really uses. If there was none, it returns the last one. The start may use other depots, or
  /// be empty.
  virtual Candidate anneal(const DepotSet& depots, const Solution& start, Cooling cooling) = 0;

  /// The routes that the coolings collected, each moved to the best of these depots.
  virtual std::vector<Column> collected_routes(const DepotSet& depots) = 0;
};

/// All the arguments must outlive it.
std::unique_ptr<Annealer> make_annealer(const Instance& instance, const Distances& distances,
                                        const Parameters& parameters, Budget& budget,
                                        Random& random);

}  // namespace clrip::lns
