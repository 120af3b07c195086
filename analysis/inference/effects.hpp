#pragma once

#include "analysis/inference/findings.hpp"

namespace clrip {

/// Where an algorithm ran every combination of two factors or more, adds a table of their main
/// effects and two-way interactions, and a finding that names the significant ones.
void add_effects(const Observations& observations, const Group& algorithm, Analysis& analysis);

}  // namespace clrip
