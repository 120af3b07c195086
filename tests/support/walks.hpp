#pragma once

#include "engine/algorithms/exact/exact.hpp"
#include "engine/algorithms/exact/walk_bound.hpp"
#include "tests/support/fixtures.hpp"

namespace clrip::test {

/// The bound from walks alone, after so many refinements. They begin at this feasible plan.
inline double bound_by_walks(const Instance& given, const Outcome& plan, int refinements,
                             std::size_t threads = 1) {
  const Instance instance = exact::with_finite_vehicles(given);
  const Distances distances(instance);
  Stop stop;
  exact::Pricing pricing(instance, distances, cost_of(plan), threads, stop);
  exact::WalkBound walks(instance, pricing, {plan.solution, cost_of(plan)}, stop);
  for (int done = 0; done < refinements; ++done) walks.refine();
  return walks.bound();
}

}  // namespace clrip::test
