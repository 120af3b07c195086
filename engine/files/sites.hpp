#pragma once

#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/csv.hpp"

namespace clrip {

/// A site's keys in an instance file, which are its columns in a CSV file.
const std::vector<CsvColumn>& depot_columns();
const std::vector<CsvColumn>& retailer_columns();
std::vector<std::string> keys_of(const std::vector<CsvColumn>& columns);

/// Fills in the sites from two lists of maps, with `has_positions` and, for latitudes and
/// longitudes, the metric. `metric`, which may be null, chooses where sites have both kinds.
void read_sites(const Node& depots, const Node& retailers, const Node* metric, Instance& instance);

}  // namespace clrip
