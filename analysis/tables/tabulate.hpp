#pragma once

#include <vector>

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// The tables that the spec asks for, or else one with a row for each cell of its grid.
std::vector<Table> tabulate(const Observations& observations);

/// What a reader must know of a study: its own notes, its overrides and the assumptions it rests
/// on.
std::vector<std::string> notes_on(const Study& study);

}  // namespace clrip
