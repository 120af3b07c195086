#pragma once

#include <vector>

#include "experiments/cost_model.hpp"

namespace clrip {

/// The configurations that are still in a tuning's race, the best first. `estimates` are the
/// model's.
///
/// Those with a result take part. The one with the lowest estimate leads, and the rules of
/// dropping.hpp drop its rivals; they also take the lead from it if it fails too often.
/// `max_failure_rate` is below 0 where there is none.
std::vector<std::size_t> still_in_the_race(std::span<const Trial> trials,
                                           const std::vector<double>& estimates,
                                           double max_failure_rate);

}  // namespace clrip
