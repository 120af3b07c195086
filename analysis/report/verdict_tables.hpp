#pragma once

#include <vector>

#include "analysis/inference/claims.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// Says what the claims were judged on, if that is the same for all.
std::string claims_title(const std::vector<Verdict>& verdicts);

/// For people: each claim, what its source reports, what we found, and the verdict in words.
/// The verdict is the last column, and starts with the answer.
Table claims_table(const std::vector<Verdict>& verdicts);

/// For scripts: a row for each verdict with its decisive comparison, and one for every comparison.
Table verdict_table(const std::vector<Verdict>& verdicts);
Table evidence_table(const std::vector<Verdict>& verdicts);

/// For the claims that are judged `separately_for` the same keys, a grid with a column for each
/// claim and a row for each reading, as run and at equal time. The last row says what all share.
std::vector<Table> reading_grids(const std::vector<Verdict>& verdicts);

}  // namespace clrip
