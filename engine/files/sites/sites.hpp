#pragma once

// Reads the lists of depots and retailers, whether they come from an instance file or a table.

#include "clrip/instance.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/files/tables/table_options.hpp"

namespace clrip {

/// Appends the sites in two lists of maps to the instance, and sets `has_positions`. The first
/// depot decides whether all sites have x and y, latitude and longitude, or no position. Latitudes
/// and longitudes set the metric to great_circle. If that depot has both kinds, the model's
/// `metric` entry chooses; otherwise `metric` may be null. The options name the own numbers that
/// sites may have. Throws a located InputError.
void read_sites(const Node& depots, const Node& retailers, const Node* metric,
                const TableOptions& options, Instance& instance);

}  // namespace clrip
