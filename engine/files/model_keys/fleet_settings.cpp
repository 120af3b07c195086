#include "engine/files/model_keys/fleet_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/files/documents/yaml.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/named_entries.hpp"
#include "engine/files/model_keys/term_settings.hpp"
#include "engine/model/fleet.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::string_view fleet_prefix = "fleet.";

VehicleType& type_named(std::string_view name, const Node& given, Model& model) {
  const auto known = std::ranges::find(model.fleet, name, &VehicleType::name);
  if (known != model.fleet.end()) return *known;
  if (trim(name).empty() || trim(name) != name)
    given.fail("a vehicle's name must not be empty, or start or end with a space");
  if (model.fleet.size() == max_vehicle_types)
    given.fail(fmt::format("past the limit of {} vehicle types", max_vehicle_types));
  return model.fleet.emplace_back(VehicleType{std::string(name)});
}

/// A type's name may have dots, as in `fleet.7.5t.dispatch_cost`, so the key is read from its end.
void apply_to_type(const Node& given, const std::vector<std::string>& own_names, Model& model) {
  const std::string_view rest = std::string_view(given.key).substr(fleet_prefix.size());
  const std::size_t dot = rest.rfind('.');
  const std::string_view last = dot == std::string_view::npos ? "" : rest.substr(dot + 1);
  for (std::size_t i = 0; i < vehicle_keys.size(); ++i) {
    const VehicleKey& key = vehicle_keys.at(i);
    if (last != key.name) continue;
    if (key.of_model == &Model::vehicle_capacity && model.objective == Objective::distance)
      given.fail("has no effect under 'objective: distance'; route_capacity is the vehicle's size");
    const Value value = read_value(vehicle_settings()[i], given);
    type_named(rest.substr(0, dot), given, model).*key.of_type =
        value.index() == 0 ? unlimited : std::get<double>(value);
    return;
  }
  if (last == "count") {
    const Value count = read_value(vehicle_settings().back(), given);
    type_named(rest.substr(0, dot), given, model).count =
        count.index() == 0 ? std::nullopt
                           : std::optional<std::size_t>(std::get<std::int64_t>(count));
  } else if (std::ranges::count(own_names, last) > 0) {
    type_named(rest.substr(0, dot), given, model).numbers[std::string(last)] = coordinate(given);
  } else if (given.is_map() || given.kind == Node::Kind::empty) {
    type_named(rest, given, model);
  } else if (says_none(given)) {
    std::erase_if(model.fleet, [&](const VehicleType& type) { return type.name == rest; });
  } else if (last.empty()) {
    given.fail("expected a vehicle type, such as van: {vehicle_capacity: 200}, or none");
  } else {
    std::vector<std::string> keys = names_of(vehicle_settings());
    keys.insert(keys.end(), own_names.begin(), own_names.end());
    given.where.fail("unknown key " + in_quotes(given.key) + suggestion(last, keys));
  }
}

/// The keys that the type sets, and that have an effect.
Settings::Values own_values(const VehicleType& type, const Model& model) {
  Settings::Values values;
  for (const VehicleKey& key : vehicle_keys) {
    const std::optional<double> own = type.*key.of_type;
    const bool applies =
        key.of_model != &Model::vehicle_capacity || model.objective == Objective::inventory;
    if (own && applies) values[key.name] = *own == unlimited ? Value{} : *own;
  }
  if (type.count) values["count"] = static_cast<std::int64_t>(*type.count);
  return values;
}

}  // namespace

std::span<const SettingSpec> vehicle_settings() {
  static const std::vector<SettingSpec> specs = [] {
    std::vector<SettingSpec> own(vehicle_keys.size());
    std::ranges::transform(vehicle_keys, own.begin(), [](const VehicleKey& key) {
      return *std::ranges::find(model_settings(), key.name, &SettingSpec::name);
    });
    own.push_back({"count",
                   SettingSpec::Type::integer,
                   {},
                   "how many there are; a vehicle drives one route"});
    return own;
  }();
  return specs;
}

bool is_fleet_key(std::string_view key) {
  return key == "fleet" || key.starts_with(fleet_prefix);
}

void apply_fleet(const Assignments& assignments, const std::vector<std::string>& own_names,
                 Model& model) {
  for (const Node& given : assignments) {
    if (given.key.starts_with(fleet_prefix)) {
      apply_to_type(given, own_names, model);
    } else if (given.key == "fleet") {
      if (!says_none(given))
        given.fail(
            "expected a map of vehicle types, such as {van: {vehicle_capacity: 200}}, or none");
      model.fleet.clear();
    }
  }
}

Settings::Values describe_fleet(const Model& model) {
  return describe_entries("fleet", model.fleet, [&](const VehicleType& type) {
    Settings::Values values = own_values(type, model);
    values.insert(type.numbers.begin(), type.numbers.end());
    return values;
  });
}

std::string fleet_to_yaml(const Model& model, std::span<const std::string> own_names) {
  std::string text = model.fleet.empty() ? "" : "  fleet:\n";
  for (const VehicleType& type : model.fleet) {
    std::vector<std::string> pairs;
    for (const auto& [key, value] : own_values(type, model))
      pairs.push_back(key + ": " + to_text(value));
    if (const std::string own = numbers_to_yaml(type.numbers, own_names); !own.empty())
      pairs.push_back(own.substr(std::string_view(", ").size()));
    text += fmt::format("    {}: {{{}}}\n", yaml_scalar(type.name), join(pairs, ", "));
  }
  return text;
}

}  // namespace clrip
