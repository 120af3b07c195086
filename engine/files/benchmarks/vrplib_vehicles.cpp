#include "engine/files/benchmarks/vrplib_vehicles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/files/documents/assignments.hpp"
#include "engine/files/model_keys/fleet_settings.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t max_listed_vehicles = 100'000;

struct VehicleSection {
  std::string_view title;
  std::optional<double> VehicleType::*key;
  double (*read)(const Node&);
};

constexpr std::array<VehicleSection, 4> vehicle_sections = {{
    {"CAPACITY_SECTION", &VehicleType::route_capacity, positive_amount},
    {"VEHICLES_FIXED_COST_SECTION", &VehicleType::dispatch_cost, amount},
    {"VEHICLES_UNIT_DISTANCE_COST_SECTION", &VehicleType::distance_cost, amount},
    {"VEHICLES_MAX_DISTANCE_SECTION", &VehicleType::max_route_length, positive_amount},
}};

const VehicleSection* find_vehicle_section(std::string_view title) {
  const auto* const found = std::ranges::find(vehicle_sections, title, &VehicleSection::title);
  return found == vehicle_sections.end() ? nullptr : found;
}

}  // namespace

bool VrplibVehicles::has_section(const std::string& title) {
  return find_vehicle_section(title) != nullptr;
}

void VrplibVehicles::set_count(const Node& count) {
  count_ = whole_number(count, 1);
}

void VrplibVehicles::read(const std::string& section, const WordLine& line) {
  if (count_ == 0) line.where.fail("expected VEHICLES before " + section);
  if (count_ > max_listed_vehicles)
    line.where.fail("past the limit of " + counted(max_listed_vehicles, "vehicle"));
  if (line.words.size() != 2) line.where.fail("expected 2 values on a line of " + section);
  const std::size_t vehicle =
      whole_number(line.word(0, "the vehicle's number"), 1, static_cast<double>(count_));
  const double value = find_vehicle_section(section)->read(line.word(1, section));
  if (!values_[section].emplace(vehicle, value).second)
    line.where.fail(fmt::format("vehicle {} is given twice", vehicle));
}

void VrplibVehicles::apply(const std::map<std::string, Location>& keys, Model& model) const {
  for (const auto& [key, where] : keys) {
    if (has_section(key) && !values_.contains(key)) where.fail(key + " is empty");
  }
  if (values_.empty()) {
    if (count_ > 0) model.max_routes = count_;
    return;
  }
  for (std::size_t vehicle = 1; vehicle <= count_; ++vehicle) {
    VehicleType own{fmt::format("V{}", model.fleet.size() + 1)};
    bool is_like_the_last = !model.fleet.empty();
    for (const auto& [title, values] : values_) {
      if (!values.contains(vehicle))
        keys.at(title).fail(fmt::format("vehicle {} is missing", vehicle));
      const auto key = find_vehicle_section(title)->key;
      own.*key = values.at(vehicle);
      is_like_the_last = is_like_the_last && own.*key == model.fleet.back().*key;
    }
    if (!is_like_the_last) model.fleet.push_back(own);
    if (model.fleet.size() > max_vehicle_types) {
      keys.at("VEHICLES")
          .fail(fmt::format("past the limit of {} vehicle types; list like vehicles together",
                            max_vehicle_types));
    }
    model.fleet.back().count = model.fleet.back().count.value_or(0) + 1;
  }
}

std::vector<std::size_t> first_vehicle_numbers(const Model& model) {
  if (model.fleet.empty()) return {};
  std::vector<std::size_t> firsts = {1};
  for (const VehicleType& type : model.fleet) {
    if (!type.count || firsts.back() - 1 + *type.count > max_listed_vehicles) return {};
    firsts.push_back(firsts.back() + *type.count);
  }
  return firsts;
}

}  // namespace clrip
