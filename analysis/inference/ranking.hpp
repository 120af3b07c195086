#pragma once

#include "analysis/inference/comparisons.hpp"

namespace clrip {

/// Adds a table that orders the study's settings by cost, and findings on its leader.
///
/// The settings are ranked on each instance and ordered by their mean rank, so that one instance
/// with large differences cannot decide the order. Each is then tested against the leader. The
/// leader was picked after the fact, so while there are few settings the p-values are adjusted as
/// if every pair had been tested.
void rank_settings(const Observations& observations, const Contest& contest, Analysis& analysis);

}  // namespace clrip
