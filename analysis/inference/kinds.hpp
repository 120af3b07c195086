#pragma once

#include <string>

#include "analysis/inference/ranking.hpp"

namespace clrip {

/// Whole sentences on a kind of instance that changes what a parameter or an algorithm gains, and
/// on what to use for each kind. Empty where the runs show no such thing. The kinds come from the
/// axes and the features of the instances; statistics/README.md has the test.
std::string finding_on_kinds(const Observations& observations, const Ranking& ranking);

}  // namespace clrip
