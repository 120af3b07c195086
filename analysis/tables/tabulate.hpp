#pragma once

#include <vector>

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// The tables that the spec asks for, or else one with a row for each cell of its grid.
std::vector<Table> tabulate(const Observations& observations);

/// Of these runs, those that the table's figures are taken over; see shared_instances.hpp.
Sample comparable_runs(const Observations& observations, const Sample& runs, const TableSpec& spec);

/// A column's statistic on each instance among the runs of a row. The table shows their mean.
std::vector<double> column_values(const Observations& observations, const Sample& row,
                                  const ColumnSpec& column);

/// The published figure of that name. The row's levels are those of the table's published keys.
Cell published_cell(const TableSpec& spec, const Group& row, const std::string& name);

/// What a reader must know of a study: its own notes, and its overrides.
std::vector<std::string> notes_on(const Study& study);

}  // namespace clrip
