#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace clrip {

enum class Axis { latitude, longitude };

/// Reads an angle as people write it: `37.75`, `37,75°`, `N 37° 45.5'`, `37°45'00"S` or `37:45:00`.
/// South and west are negative. Returns nothing for any other text, or for a compass letter of the
/// other axis.
std::optional<double> parse_degrees(std::string_view text, Axis axis);

struct WrittenPosition {
  std::string latitude;
  std::string longitude;
};

/// Splits a position that stands in one cell: `37.5, 127`, `37°30'N 127°E`, or a GIS's
/// `POINT (127 37.5)`, which may have a height. The latitude comes first, except in a POINT, or
/// where compass letters or `is_longitude_first` say otherwise.
std::optional<WrittenPosition> split_position(std::string_view text, bool is_longitude_first);

}  // namespace clrip
