#pragma once

#include <optional>

#include "analysis/inference/ranking.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// The contenders by mean rank, with Wilcoxon's and Friedman's tests. Empty where there are too few
/// contenders or instances for a test.
std::optional<Table> rank_table(const Ranking& ranking, const std::string& study);

}  // namespace clrip
