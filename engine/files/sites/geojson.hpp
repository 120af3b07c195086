#pragma once

#include "engine/files/documents/node.hpp"
#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// A row for each point of a GeoJSON document, with its properties as columns. The position is
/// under lon and lat, or under x and y if the document names a system that is not in degrees.
/// Throws a located InputError.
Sheet sheet_of_geojson(const Node& document, const Location& source);

}  // namespace clrip
