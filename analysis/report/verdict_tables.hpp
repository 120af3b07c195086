#pragma once

#include <vector>

#include "analysis/inference/claims.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

inline constexpr std::string_view on_decisive_comparisons =
    "Of the comparisons that give a claim its verdict, this shows the one with the least gain.";

/// Says what the claims were judged on, if that is the same for all.
std::string claims_title(const std::vector<Verdict>& verdicts);

/// A row for each verdict with its decisive comparison, and one for every comparison.
Table verdict_table(const std::vector<Verdict>& verdicts);
Table evidence_table(const std::vector<Verdict>& verdicts);

/// For the claims that are judged `separately_for` the same keys, a grid with a column for each
/// claim and a row for each reading, as run and at equal time. The last row says what all share.
std::vector<Table> reading_grids(const std::vector<Verdict>& verdicts);

}  // namespace clrip
