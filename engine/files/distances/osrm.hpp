#pragma once

#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/files/reading.hpp"

namespace clrip {

/// What Instance::distances holds, in kilometres, from an answer of OSRM's table service. That has
/// no ids. So the sites are taken to be the depots and then the retailers, unless the answer's
/// places show another order. Throws a located InputError.
std::vector<double> distances_from_osrm(const Node& document, const Location& source,
                                        const Instance& instance, Reading& reading);

}  // namespace clrip
