#pragma once

#include <optional>

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// The table that routing papers print: a row for each instance, and for each setting its best and
/// mean cost, gap and time. Empty for a study of too many settings, and for a tuning's race.
std::optional<Table> instance_table(const Observations& observations);

}  // namespace clrip
