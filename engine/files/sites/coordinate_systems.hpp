#pragma once

// What the coordinates of a GeoJSON file mean, where the file names a system for them.

#include <cstdint>
#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/reading.hpp"
#include "engine/support/location.hpp"

namespace clrip {

enum class SystemKind : std::uint8_t {
  degrees,
  metres,  ///< This and `feet` are planes on which distances are true within a region.
  feet,
  web_mercator,
  world_map,  ///< Any other map of the whole world. None keeps distances.
  unknown,
};

/// Takes a name in any of the usual forms, such as urn:ogc:def:crs:EPSG::25832, and gives
/// EPSG:25832. Any other name stays as it is.
std::string short_system_name(const std::string& name);
/// Takes a short name.
SystemKind kind_of_system(const std::string& name);

/// These two convert between Web Mercator's metres and a longitude and latitude.
Point from_web_mercator(Point metres);
Point to_web_mercator(Point degrees);

struct NamedSystem {
  std::string name;  ///< Short; empty where the file names none.
  Location file;
};

/// Throws InputError if the files name different systems. Those in degrees count as one.
void check_one_system(const std::vector<NamedSystem>& systems);

/// Sets the instance's `coordinate_system` from the systems of its tables, and turns Web Mercator
/// into degrees. `reading` must have the model's keys that were given. Throws InputError where
/// lengths in the system are not true and the user has not said what to do.
void apply_coordinate_system(const std::vector<NamedSystem>& systems, Instance& instance,
                             Reading& reading);

}  // namespace clrip
