#pragma once

#include <string_view>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/csv_options.hpp"
#include "engine/files/node.hpp"

// Both readers need the instance's sites in place, give what Instance::distances holds, and throw
// a located InputError. Distances between depots are never used, and become 0.

namespace clrip {

/// A CSV file with ids along the top and down the side, or with the columns from, to and distance.
/// A file that gives each pair in one direction only is symmetric.
std::vector<double> parse_distances(std::string_view text, const Location& source,
                                    const Instance& instance, const CsvOptions& options);

/// A row for each site, the depots first. A row is a list, or one text of numbers and spaces.
std::vector<double> distances_from(const Node& rows, const Instance& instance);

}  // namespace clrip
