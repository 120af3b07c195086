#pragma once

// Picks the sheet of a workbook that is meant.

#include <vector>

#include "engine/files/sites/site_columns.hpp"
#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// The only sheet, or else the one that has the role's columns. Between several, their names
/// decide. Throws InputError if that leaves none or more than one.
const Sheet& sheet_for(Role role, const std::vector<Sheet>& sheets, const TableOptions& options);

/// The only sheet, or else the one whose name speaks of distances. Throws InputError likewise.
const Sheet& sheet_of_distances(const std::vector<Sheet>& sheets);
bool is_named_for_distances(const Sheet& sheet);

/// The one with a column of products and one of demands.
const Sheet& sheet_of_demands(const std::vector<Sheet>& sheets, const TableOptions& options);

}  // namespace clrip
