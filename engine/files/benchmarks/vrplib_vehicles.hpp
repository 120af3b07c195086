#pragma once

// VRPLIB's VEHICLES, and the sections of PyVRP's dialect that have a line for each vehicle.

#include <map>
#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/benchmarks/word_lines.hpp"

namespace clrip {

/// Each call throws a located InputError for what it cannot use.
class VrplibVehicles {
 public:
  static bool has_section(const std::string& title);

  void set_count(const Node& count);
  void read(const std::string& section, const WordLine& line);

  /// Without any section, the count is the model's `max_routes`. Otherwise each run of like
  /// vehicles becomes a type: V1, V2 and so on. `keys` says where the file has its sections.
  void apply(const std::map<std::string, Location>& keys, Model& model) const;

 private:
  std::size_t count_ = 0;
  std::map<std::string, std::map<std::size_t, double>> values_;  ///< By section, then vehicle.
};

/// In a .sol file, route k is that of vehicle k, and the vehicles are numbered from 1, type by
/// type. Returns the first number of each type, and then the one past the last. The list is empty
/// unless every type has a count, and the vehicles are few enough to get a line each.
std::vector<std::size_t> first_vehicle_numbers(const Model& model);

}  // namespace clrip
