#include "engine/files/instance_writer.hpp"

#include <fmt/format.h>

#include <cmath>

#include "clrip/detail/stock_items.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/model_keys/depot_settings.hpp"
#include "engine/files/model_keys/fleet_settings.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/product_settings.hpp"
#include "engine/files/model_keys/term_settings.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Stored runs are identified by a digest of this text. So a key marked `is_later_addition` is
/// written only when it differs from its default, and instances that do not use it keep their
/// digest.
std::string model_to_yaml(const Instance& instance, const OwnNames& own_names) {
  std::string text = "model:\n";
  std::vector<std::string> lead_time;
  for (const auto& [key, value] : stated_values(describe_model(instance), model_settings())) {
    if (is_fleet_key(key) || is_product_key(key) || is_term_key(key) || names_depots(key)) continue;
    if (const std::size_t dot = key.find('.'); dot != std::string::npos) {
      lead_time.push_back(key.substr(dot + 1) + ": " + to_text(value));
    } else if (value.index() != 0) {
      text += fmt::format("  {}: {}\n", key, to_text(value));
    }
  }
  if (!lead_time.empty())
    text += fmt::format("  lead_time_demand: {{{}}}\n", join(lead_time, ", "));
  return text + fleet_to_yaml(instance.model, own_names.of_vehicles) +
         products_to_yaml(instance.model) + terms_to_yaml(instance.model) +
         forced_depots_to_yaml(instance);
}

std::string field(std::string_view key, std::optional<double> value) {
  if (!value || std::isinf(*value)) return "";
  return fmt::format(", {}: {}", key, format_number(*value));
}

std::string site_to_yaml(const Instance& instance, const std::string& id, Point at,
                         const std::string& fields) {
  const std::string position = instance.model.metric == Metric::great_circle
                                   ? field("lat", at.y) + field("lon", at.x)
                                   : field("x", at.x) + field("y", at.y);
  return fmt::format("  - {{id: {}{}{}}}\n", yaml_scalar(id),
                     instance.has_positions ? position : "", fields);
}

std::string demand_to_yaml(const Model& model, const Retailer& retailer) {
  if (model.products.empty()) return field("demand", retailer.demand);
  std::vector<std::string> pairs;
  for (std::size_t i = 0; i < retailer.demands.size(); ++i) {
    if (retailer.demands[i] > 0)
      pairs.push_back(yaml_scalar(model.products[i].name) + ": " +
                      format_number(retailer.demands[i]));
  }
  return ", demand: {" + join(pairs, ", ") + '}';
}

/// A row is one text, since a list would make a large matrix too many values to read back.
void append_distances(const Instance& instance, std::string& text) {
  const std::vector<std::size_t> nodes = nodes_in_file_order(instance);
  text += "distances:\n";
  for (const std::size_t from : nodes) {
    text += "  -";
    for (const std::size_t to : nodes)
      text.append(" ").append(format_number(reference_distance(instance, from, to)));
    text += '\n';
  }
}

}  // namespace

std::string instance_to_yaml(const Instance& instance, OwnNames own_names) {
  own_names.add(own_names_in(instance.model));
  std::string text = instance.name.empty() ? "" : "name: " + yaml_scalar(instance.name) + '\n';
  text += model_to_yaml(instance, own_names) + "depots:\n";
  for (const Depot& depot : instance.depots) {
    text += site_to_yaml(
        instance, depot.id, depot.at,
        field("opening_cost", depot.opening_cost) + field("capacity", depot.capacity) +
            (depot.max_routes ? fmt::format(", max_routes: {}", *depot.max_routes) : "") +
            numbers_to_yaml(depot.numbers, own_names.of_depots));
  }
  text += "retailers:\n";
  const bool normal =
      instance.model.objective == Objective::inventory && has_normal_demand(instance.model);
  for (const Retailer& retailer : instance.retailers) {
    std::string fields = demand_to_yaml(instance.model, retailer);
    if (normal) {
      fields += field("lead_time_mean", retailer.lead_time_mean) +
                field("lead_time_sd", retailer.lead_time_sd);
    }
    fields += numbers_to_yaml(retailer.numbers, own_names.of_retailers);
    text += site_to_yaml(instance, retailer.id, retailer.at, fields);
  }
  if (instance.distances) append_distances(instance, text);
  return text;
}

}  // namespace clrip
