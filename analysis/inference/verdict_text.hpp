#pragma once

#include <string>

#include "analysis/inference/claims.hpp"

// Verdicts in words. All of it is plain text, which each format escapes.

namespace clrip {

/// What follows the answer in a short table, such as "Within 2% either way, so the 5% reported is
/// ruled out." It is whole sentences, and may be empty. Its figures are those of `Verdict::shown`.
std::string explanation_of(const Verdict& verdict);

/// The explanation, and the decisive comparison with its interval, p-value, ties and caveats.
std::string reason_of(const Verdict& verdict);

/// For each part of the claim, the effects that its source reports, with their signs.
std::string reported_effects(const Verdict& verdict);

/// The least of them, which is the one that is tested, as in "-5% or beyond": of one part, and for
/// each part.
std::string reported_size(const Assertion& part);
std::string reported_sizes(const Verdict& verdict);

/// Such as "no gain seen", where the verdict is "smaller than reported" and the runs do not even
/// lean the claim's way. Otherwise empty.
std::string unseen_effect(const Verdict& verdict);

/// For each part of the claim, our effect and its interval in the decisive comparison.
std::string measured_effects(const Verdict& verdict);

/// What is compared, such as "CPU time of eea against hm with 5 depots".
std::string comparison_of(const Evidence& one);

}  // namespace clrip
