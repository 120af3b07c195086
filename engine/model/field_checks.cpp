#include "engine/model/field_checks.hpp"

#include <fmt/format.h>

#include <cmath>

#include "clrip/detail/cycle_cost.hpp"
#include "clrip/detail/limits.hpp"
#include "clrip/detail/stock_items.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/model_keys.hpp"
#include "engine/model/term_names.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Flaw = std::optional<std::string>;

constexpr FieldRange a_coordinate{-largest_amount, largest_amount, "from -1e30 to 1e30"};
constexpr FieldRange a_longitude{-180, 360, "a longitude, from -180 to 360"};
constexpr FieldRange a_latitude{-90, 90, "a latitude, from -90 to 90"};

struct NumberField {
  const char* name;
  double value;
  FieldRange range;
};

Flaw find_out_of_range(std::initializer_list<NumberField> fields) {
  for (const auto& [name, value, range] : fields) {
    if (!range.has(value)) return fmt::format("{} must be {}, not {}", name, range.words, value);
  }
  return std::nullopt;
}

/// A field that the objective does not use may be 0.
Flaw find_bad_number(const Model& model) {
  for (const ModelKey& key : model_keys()) {
    if (!key.range) continue;
    const Value value = key.get(model);
    const double* number = std::get_if<double>(&value);
    if (number == nullptr || (*number == 0 && !key.has_effect(model))) continue;
    if (Flaw flaw = find_out_of_range({{key.spec.name.c_str(), *number, *key.range}})) return flaw;
  }
  return std::nullopt;
}

Flaw find_bad_vehicle(const Model& vehicle) {
  if (Flaw flaw = find_bad_number(vehicle)) return flaw;
  if (vehicle.objective == Objective::distance ||
      CycleCost(vehicle).trip_cost_in_quantity(0) >= a_divisor.least)
    return std::nullopt;
  return "equation (14) needs a fixed cost above 0: set dispatch_cost, or order_cost with "
         "order_cost_in_quantity";
}

/// Checks a product as the model in which its values are the model's own.
Flaw find_bad_product(Model model, const ProductTerms& terms) {
  model.holding_cost = terms.holding_cost;
  model.shortage_cost = terms.shortage_cost;
  model.min_fill_rate = terms.min_fill_rate;
  const LeadTimeDemand& lead = model.lead_time_demand = terms.lead_time;
  if (Flaw flaw = find_out_of_range({{"size", terms.size, a_divisor}})) return flaw;
  if (Flaw flaw = find_bad_number(model)) return flaw;
  if (model.objective == Objective::inventory && lead.distribution == Distribution::uniform &&
      lead.min > lead.max)
    return fmt::format("lead_time_demand has min {} above max {}", lead.min, lead.max);
  return std::nullopt;
}

Flaw find_bad_demands(const Model& model, const Retailer& retailer) {
  if (retailer.demands.size() != model.products.size())
    return "demands must have one value for each product";
  if (model.products.empty()) return std::nullopt;
  for (const double demand : retailer.demands) {
    if (Flaw flaw = find_out_of_range(
            {{"a product's demand", demand, demand == 0 ? any_amount : a_divisor}}))
      return flaw;
  }
  const double volume = volume_of(model, retailer);
  if (volume == 0) return "it buys none of the products";
  if (std::abs(retailer.demand - volume) <= 1e-14 * volume) return std::nullopt;
  return fmt::format("demand must be the volume_of its products, {}, not {}", volume,
                     retailer.demand);
}

Flaw find_bad_model(const Model& model) {
  if (Flaw flaw = model.fleet.empty() ? find_bad_vehicle(model) : find_bad_number(model))
    return flaw;
  const std::vector<Model> vehicles = vehicle_models(model);
  for (std::size_t type = 0; type < model.fleet.size(); ++type) {
    if (const Flaw flaw = find_bad_vehicle(vehicles[type]))
      return fmt::format("vehicle {}: {}", in_quotes(model.fleet[type].name), *flaw);
  }
  if (model.products.size() > max_products)
    return "past the limit of " + counted(max_products, "product");
  for (std::size_t product = 0; product < product_count(model); ++product) {
    if (const Flaw flaw = find_bad_product(model, terms_of(model, product)))
      return model.products.empty()
                 ? *flaw
                 : fmt::format("product {}: {}", in_quotes(model.products[product].name), *flaw);
  }
  if (model.max_open_depots == 0U) return "max_open_depots must be above 0";
  if (model.max_routes == 0U) return "max_routes must be above 0";
  if (model.objective == Objective::distance) return std::nullopt;
  // A detour can then be shorter than the direct way, which the bounds of exact rule out.
  if (model.metric == Metric::euclidean_round)
    return "the metric euclidean_round needs the distance objective";

  return std::nullopt;
}

Flaw find_bad_site(const Instance& instance) {
  const bool is_on_earth = instance.model.metric == Metric::great_circle;
  const FieldRange& x = is_on_earth ? a_longitude : a_coordinate;
  const FieldRange& y = is_on_earth ? a_latitude : a_coordinate;
  for (const Depot& depot : instance.depots) {
    if (const Flaw flaw = find_out_of_range({{"x", depot.at.x, x},
                                             {"y", depot.at.y, y},
                                             {"opening_cost", depot.opening_cost, any_amount},
                                             {"capacity", depot.capacity, any_limit}}))
      return fmt::format("depot {}: {}", in_quotes(depot.id), *flaw);
  }
  const bool has_stock = instance.model.objective == Objective::inventory;
  for (const Retailer& retailer : instance.retailers) {
    if (const Flaw flaw = find_bad_demands(instance.model, retailer))
      return fmt::format("retailer {}: {}", in_quotes(retailer.id), *flaw);
    if (has_stock && retailer.demand == 0) {
      return fmt::format("the demand of retailer {}, 0, must be above 0; leave the retailer out",
                         in_quotes(retailer.id));
    }
    if (const Flaw flaw =
            find_out_of_range({{"x", retailer.at.x, x},
                               {"y", retailer.at.y, y},
                               {"demand", retailer.demand, has_stock ? a_divisor : any_amount},
                               {"lead_time_mean", retailer.lead_time_mean.value_or(0), any_amount},
                               {"lead_time_sd", retailer.lead_time_sd.value_or(0), any_amount}}))
      return fmt::format("retailer {}: {}", in_quotes(retailer.id), *flaw);
  }
  return std::nullopt;
}

Flaw find_bad_distance(const Instance& instance) {
  if (!instance.distances)
    return instance.has_positions ? Flaw() : "the sites have neither positions nor distances";
  const std::size_t nodes = node_count(instance);
  const std::vector<double>& matrix = *instance.distances;
  if (matrix.size() != nodes * nodes) return fmt::format("the distances must be {0} by {0}", nodes);
  for (std::size_t from = 0; from < nodes; ++from) {
    for (std::size_t to = 0; to < nodes; ++to) {
      const double way = matrix[from * nodes + to];
      if (from == to ? way == 0 : any_amount.has(way) || way == no_road) continue;
      return fmt::format("the distance from {} to {} cannot be {}",
                         in_quotes(id_of(instance, from)), in_quotes(id_of(instance, to)), way);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_bad_field(const Instance& instance) {
  if (instance.depots.empty() || instance.retailers.empty())
    return "an instance needs at least one depot and one retailer";
  if (instance.depots.size() > max_depots || instance.retailers.size() > max_retailers)
    return fmt::format("past the limit of {} depots and {} retailers", max_depots, max_retailers);
  if (Flaw flaw = find_bad_model(instance.model)) return flaw;
  if (Flaw flaw = find_bad_site(instance)) return flaw;
  for (const auto& [name, value] : instance.model.constants) {
    if (const Flaw flaw = find_bad_constant_name(name))
      return fmt::format("constant {}: {}", in_quotes(name), *flaw);
  }
  if (const std::optional<TermFlaw> flaw = find_bad_term(instance))
    return fmt::format("term {}: {}", in_quotes(instance.model.terms[flaw->term].name),
                       flaw->cause);
  return find_bad_distance(instance);
}

}  // namespace clrip
