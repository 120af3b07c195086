#pragma once

#include <string>
#include <vector>

#include "analysis/inference/pairing.hpp"

// A time, or the cost of a run that a time limit ended, also measures the machine. These say when a
// comparison of such runs shows nothing about the settings. The reasons are whole sentences.

namespace clrip {

/// Why the treatments did not have equal means: unequal shares of their cores, or machines of
/// another name or speed. Empty if they had, or if `value` does not depend on that.
std::string unequal_means(const Observations& observations, const std::vector<Sample>& treatments,
                          const std::vector<std::string>& names, const std::string& value);

/// Why their CPU seconds are not worth the same: they ran on machines of another name or speed.
std::string unequal_machines(const Observations& observations,
                             const std::vector<Sample>& treatments,
                             const std::vector<std::string>& names);

/// Why a significant difference between two treatments of nearly equal means may still be the
/// machine's. A test notices the smallest advantage if it is consistent, as that of a slightly
/// faster machine is. `effect` is the first treatment less the second, as a Difference has it.
/// Empty if there is no such reason.
std::string doubt_about_sign(const Observations& observations,
                             const std::vector<Sample>& treatments, const std::string& value,
                             double effect);

/// What to say in place of a verdict, given one of those reasons.
std::string no_verdict_text(const std::string& reason);

}  // namespace clrip
