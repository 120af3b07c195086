#pragma once

// Opens a file of tables, whatever its format, and picks the sheet that is meant.

#include <string>
#include <vector>

#include "engine/files/sites/site_columns.hpp"
#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// The sheets of a workbook, or the one of a GeoJSON or CSV file; the content shows which it is.
/// `only` names one sheet of a workbook, or is empty. Throws a located InputError.
std::vector<Sheet> sheets_in(const std::string& bytes, const std::string& file,
                             const std::string& only, const TableOptions& options);

/// Whether decoded text is JSON, and so no CSV.
bool is_json_object(std::string_view text);

/// The only sheet, or else the one that has the role's columns. Between several, their names
/// decide. Throws InputError if that leaves none or more than one.
const Sheet& sheet_for(Role role, const std::vector<Sheet>& sheets, const TableOptions& options);

/// The only sheet, or else the one whose name speaks of distances. Throws InputError likewise.
const Sheet& sheet_of_distances(const std::vector<Sheet>& sheets);
bool is_named_for_distances(const Sheet& sheet);

}  // namespace clrip
