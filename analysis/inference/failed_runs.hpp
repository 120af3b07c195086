#pragma once

// What failed runs mean for a ranking.

#include "analysis/inference/ranking.hpp"

namespace clrip {

/// The runs on the instances whose turn is below `reach`.
Sample within_reach(const Study& study, Sample runs, std::size_t reach);

/// Sets each place's `lack` and `is_contender`. A setting stays a contender unless it has no
/// result, was kept off instances that another ran, or fails too often: more than a rival, or else
/// more than the study's `max_failure_rate`. Returns false if none would stay, and then keeps those
/// with a result.
bool find_contenders(const Observations& observations, std::vector<Place>& places);

/// Whether more instances should show if the leader fails too often, beside this rival.
bool is_reliability_in_doubt(const Study& study, const Place& leader, const Place& rival);

/// The measure, but with a value for each case on which all of a setting's runs failed. That value
/// is what the setting's other cases and the case's other settings suggest. Among many settings
/// that fail now and then, there would otherwise be no instance to compare them all on.
Measure with_failures_filled(const std::vector<Sample>& settings, Measure measure);

}  // namespace clrip
