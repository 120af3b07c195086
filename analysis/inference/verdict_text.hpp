#pragma once

#include <string>

#include "analysis/inference/claims.hpp"

// Verdicts in words. All of it is plain text, which each format escapes.

namespace clrip {

/// What follows the answer on its line, such as "Within 2% either way, so the 5% reported is ruled
/// out." It is whole sentences, and may be empty.
std::string explanation_of(const Verdict& verdict);

/// Sentences on the decisive comparison, with its interval, p-value, ties and caveats. May be
/// empty.
std::string evidence_of(const Verdict& verdict);

/// The effects that a claim's source reports, as in "-5% to -9%": of one part, and for each part.
std::string reported_effect(const Assertion& part);
std::string reported_effects(const Verdict& verdict);

/// The decisive comparison, with our effect and its interval; empty where there is none.
std::string measured_effect(const Verdict& verdict);

/// What is compared, such as "CPU time of eea against hm with 5 depots".
std::string comparison_of(const Evidence& one);

}  // namespace clrip
