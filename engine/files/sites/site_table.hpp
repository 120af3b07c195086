#pragma once

#include "engine/files/documents/node.hpp"
#include "engine/files/reading.hpp"
#include "engine/files/sites/site_columns.hpp"
#include "engine/files/tables/sheet.hpp"
#include "engine/files/tables/table_options.hpp"

namespace clrip {

/// The sheet's sites of one role, as the list of maps that an instance file would have. A table
/// without ids gets D1, D2 or R1, R2. `has_both_roles` says that the user gave this one table for
/// all sites; otherwise the table must show it. Tells `reading` what it took and what it skipped.
/// Throws a located InputError.
Node read_site_table(const Sheet& sheet, Role role, bool has_both_roles,
                     const TableOptions& options, Reading& reading);

}  // namespace clrip
