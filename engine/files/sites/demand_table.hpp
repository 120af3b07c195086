#pragma once

// A long table of demands, with a row for each retailer and product.

#include "engine/files/documents/node.hpp"
#include "engine/files/reading.hpp"
#include "engine/files/tables/titled_table.hpp"

namespace clrip {

const std::vector<WantedColumn>& demand_table_columns();

/// Gives each of the retailers the map `demand` that an instance file would have, located at the
/// table's rows. Throws a located InputError.
void add_demands(const Sheet& sheet, const TableOptions& options, Node& retailers,
                 Reading& reading);

}  // namespace clrip
