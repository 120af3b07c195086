#pragma once

// The pictures that a report leads with. They only arrange the comparisons that its sentences
// quote, and compute no figure of their own.

#include <optional>
#include <vector>

#include "analysis/figures/forest.hpp"
#include "analysis/inference/claims.hpp"
#include "analysis/inference/decision.hpp"

namespace clrip {

/// A row for each verdict, in their order. `anchors` has the id of each one's evidence in the page.
/// Empty where there are no verdicts.
std::optional<Forest> claims_picture(const std::vector<Verdict>& verdicts,
                                     const std::vector<std::string>& anchors);

/// The settings that are not ruled out, each against the cheapest. If those are few, the next
/// cheapest follow. Empty where the decision has no verdict, or only one contender.
std::optional<Forest> race_picture(const Study& study, const Decision& decision);

}  // namespace clrip
