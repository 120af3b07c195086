#pragma once

#include <string>

#include "analysis/inference/claims.hpp"

// Verdicts in words. All of it is plain text, which each format escapes.

namespace clrip {

/// What follows the answer in a short table, such as "Within 2% either way, so the 5% reported is
/// ruled out." It is whole sentences, and may be empty.
std::string explanation_of(const Verdict& verdict);

/// The explanation, and the decisive comparison with its interval, p-value, ties and caveats.
std::string reason_of(const Verdict& verdict);

/// For each part of the claim, the effects that its source reports, with their signs.
std::string reported_effects(const Verdict& verdict);

/// For each part of the claim, our effect and its interval in the decisive comparison.
std::string measured_effects(const Verdict& verdict);

/// What is compared, such as "CPU time of eea against hm with 5 depots".
std::string comparison_of(const Evidence& one);

}  // namespace clrip
