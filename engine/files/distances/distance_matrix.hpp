#pragma once

#include <string_view>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/files/reading.hpp"
#include "engine/files/tables/sheet.hpp"
#include "engine/files/tables/table_options.hpp"

// Both readers need the instance's sites in place, give what Instance::distances holds, and throw
// a located InputError. Distances between depots are never used, and become 0.

namespace clrip {

/// A table with ids along the top and down the side, or with the columns from, to and distance. One
/// that gives each pair in one direction only is symmetric. A depot and a retailer may share an id
/// if they are one place: by their positions, or without any if the sites are `from_one_table`.
std::vector<double> parse_distances(const Sheet& sheet, const Instance& instance,
                                    bool from_one_table, const TableOptions& options,
                                    Reading& reading);

/// A row for each site, the depots first. A row is a list, or one text of numbers and spaces.
std::vector<double> distances_from(const Node& rows, const Instance& instance);

}  // namespace clrip
