#include "engine/files/model_keys/model_settings.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/files/model_keys/depot_settings.hpp"
#include "engine/files/model_keys/fleet_settings.hpp"
#include "engine/files/model_keys/product_settings.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/geometry.hpp"

namespace clrip {
namespace {

using Type = SettingSpec::Type;

/// A key of the model that is one number of Model. `applies` says whether it has an effect.
struct NumberKey {
  const char* name;
  Type type;
  const char* help;
  double& (*field)(Model&);
  bool (*applies)(const Model&);
};

template <double Model::*member>
double& of_model(Model& model) {
  return model.*member;
}

template <double LeadTimeDemand::*member>
double& of_lead_time(Model& model) {
  return model.lead_time_demand.*member;
}

bool always(const Model& /*model*/) {
  return true;
}
bool has_inventory(const Model& model) {
  return model.objective == Objective::inventory;
}

template <Distribution distribution>
bool has(const Model& model) {
  return has_inventory(model) && model.lead_time_demand.distribution == distribution;
}

constexpr std::array number_keys = std::to_array<NumberKey>({
    {"vehicle_capacity", Type::positive_real, "s: the largest load of one trip",
     of_model<&Model::vehicle_capacity>, has_inventory},
    {"route_capacity", Type::positive_real, "the largest total demand of one route",
     of_model<&Model::route_capacity>, always},
    {"dispatch_cost", Type::real, "f: the fixed cost of one trip", of_model<&Model::dispatch_cost>,
     always},
    {"distance_cost", Type::real, "c: the cost of a unit of distance",
     of_model<&Model::distance_cost>, always},
    {"order_cost", Type::real, "A: the cost of one order", of_model<&Model::order_cost>,
     has_inventory},
    {"holding_cost", Type::positive_real, "h+: the cost of holding a unit for a period",
     of_model<&Model::holding_cost>, has_inventory},
    {"shortage_cost", Type::real, "h-: the cost of a unit short", of_model<&Model::shortage_cost>,
     has_inventory},
    {"lead_time_demand.min", Type::real, "uniform: a retailer's least lead-time demand",
     of_lead_time<&LeadTimeDemand::min>, has<Distribution::uniform>},
    {"lead_time_demand.max", Type::real, "uniform: a retailer's greatest lead-time demand",
     of_lead_time<&LeadTimeDemand::max>, has<Distribution::uniform>},
    {"lead_time_demand.mean", Type::real, "normal: a retailer's mean lead-time demand",
     of_lead_time<&LeadTimeDemand::mean>, has<Distribution::normal>},
    {"lead_time_demand.sd", Type::real, "normal: its standard deviation",
     of_lead_time<&LeadTimeDemand::sd>, has<Distribution::normal>},
});

constexpr Names<Objective, 2> objective_names{{"inventory", "distance"}};
constexpr Names<Metric, 5> metric_names{
    {"euclidean", "euclidean_x100_ceil", "great_circle", "euclidean_round", "euclidean_ceil"}};
constexpr Names<Distribution, 2> distribution_names{{"uniform", "normal"}};
constexpr Names<SafetyStock, 2> holder_names{{"route", "retailer"}};

/// The first choice is the default.
SettingSpec choice_key(const char* name, const char* help, std::vector<std::string> choices) {
  return {name, Type::choice, choices.front(), help, 0, 0, choices};
}

}  // namespace

std::span<const SettingSpec> model_settings() {
  static const std::vector<SettingSpec> specs = [] {
    std::vector<SettingSpec> all = {
        choice_key("objective", "what a route costs: equation (16), or its fixed cost and length",
                   objective_names.all()),
        choice_key("metric", "how coordinates give distances", metric_names.all()),
        {"budget", Type::real, {}, "E: the most that the open depots may cost together"},
        {"budget_share", Type::real, {}, "the budget as a share of all opening costs", 0, 1},
        {"order_cost_in_quantity", Type::boolean, true, "whether A counts in equation (14)"},
        choice_key("lead_time_demand.distribution", "each retailer's demand during lead time",
                   distribution_names.all())};
    Model paper;
    for (const NumberKey& key : number_keys)
      all.push_back({key.name, key.type, key.field(paper), key.help});
    // Every key from here on is younger than some stored runs.
    const std::size_t first_release = all.size();
    all.insert(
        all.end(),
        {{"max_route_length", Type::positive_real, {}, "the longest route, there and back"},
         {"fleet", Type::names, {}, "types of vehicle, each with its keys and perhaps a count"},
         {"force_open", Type::names, {}, "depots that are open and paid for in any case"},
         {"force_closed", Type::names, {}, "depots that may not open"},
         {"min_open_depots", Type::integer, {}, "the fewest depots that are open and paid for"},
         {"max_open_depots", Type::integer, {}, "the most depots that may open", 1},
         {"service_time",
          Type::real,
          {},
          "what each stop uses up of max_route_length; it costs nothing"},
         {"demand_scale", Type::positive_real, 1.0,
          "multiplies every demand, and the lead-time demand with it"},
         {"max_routes", Type::integer, {}, "the most routes, from all depots together", 1},
         {"min_fill_rate",
          Type::real,
          {},
          "the share of demand that each stock must serve at once",
          0,
          highest_promise},
         choice_key("safety_stock", "whether a route's retailers share it, or each has its own",
                    holder_names.all()),
         {"products",
          Type::names,
          {},
          "several products that share the trips, each with its keys"}});
    for (SettingSpec& spec : std::span(all).subspan(first_release)) spec.is_later_addition = true;
    return all;
  }();
  return specs;
}

bool is_model_key(std::string_view key) {
  return list_above(key) || std::ranges::count(model_settings(), key, &SettingSpec::name) > 0;
}

void apply_model(const Assignments& assignments, Instance& instance) {
  Assignments plain = assignments;
  std::erase_if(plain, [](const Node& node) {
    return is_fleet_key(node.key) || is_product_key(node.key) || names_depots(node.key);
  });
  const Settings settings = read_settings(model_settings(), plain);
  const auto given = [&](std::string_view name) { return find_assignment(assignments, name); };
  const auto choose = [&](std::string_view name, const auto& names, auto& field) {
    if (given(name) != nullptr) field = names.find(settings.choice(name)).value();
  };
  Model& model = instance.model;
  choose("objective", objective_names, model.objective);
  const Metric before = model.metric;
  choose("metric", metric_names, model.metric);
  if (before == Metric::great_circle && model.metric != before) {
    given("metric")->fail("the sites have latitudes and longitudes, which need great_circle");
  }
  if (instance.distances && is_rounded(model.metric) && model.metric != before) {
    given("metric")->fail("has no effect beside a distance matrix");
  }
  choose("lead_time_demand.distribution", distribution_names, model.lead_time_demand.distribution);
  for (const NumberKey& key : number_keys) {
    const Node* node = given(key.name);
    if (node == nullptr) continue;
    if (!key.applies(model)) {
      node->fail(has_inventory(model) ? "belongs to the other lead_time_demand.distribution"
                                      : "has no effect under 'objective: distance'");
    }
    key.field(model) = settings.real(key.name);
  }
  if (given("order_cost_in_quantity") != nullptr) {
    model.order_cost_in_quantity = settings.flag("order_cost_in_quantity");
  }
  if (given("budget") != nullptr || given("budget_share") != nullptr) {
    model.budget = settings.real_or("budget", unlimited);
  }
  if (settings.is_set("budget_share")) {
    if (settings.is_set("budget")) given("budget_share")->fail("give this or budget, not both");
    double all_depots = 0;
    for (const Depot& depot : instance.depots) all_depots += depot.opening_cost;
    model.budget = settings.real("budget_share") * all_depots;
  }
  if (given("max_route_length") != nullptr)
    model.max_route_length = settings.real_or("max_route_length", unlimited);
  if (given("service_time") != nullptr) model.service_time = settings.real_or("service_time", 0);
  const auto count = [&](std::string_view name) {
    return settings.is_set(name) ? std::optional(settings.count(name)) : std::nullopt;
  };
  if (given("min_open_depots") != nullptr)
    model.min_open_depots = count("min_open_depots").value_or(0);
  if (given("max_open_depots") != nullptr) model.max_open_depots = count("max_open_depots");
  if (given("max_routes") != nullptr) model.max_routes = count("max_routes");
  choose("safety_stock", holder_names, model.safety_stock);
  if (given("min_fill_rate") != nullptr) model.min_fill_rate = settings.real_or("min_fill_rate", 0);
  for (const auto& [key, is_used] : {std::pair("min_fill_rate", model.min_fill_rate > 0),
                                     {"safety_stock", model.safety_stock != SafetyStock::route}}) {
    if (is_used && given(key) != nullptr && !has_inventory(model))
      given(key)->fail("has no effect under 'objective: distance'");
  }
  apply_fleet(assignments, model);
  apply_products(assignments, instance);
  apply_forced_depots(assignments, instance);
}

double demand_scale_in(const Assignments& assignments, double fallback) {
  const Node* scale = find_assignment(assignments, "demand_scale");
  return scale == nullptr ? fallback : positive_amount(*scale);
}

Instance with_demand_scaled(Instance instance, double scale) {
  for (Retailer& retailer : instance.retailers) {
    retailer.demand *= scale;
    for (double& demand : retailer.demands) demand *= scale;
    retailer.demand = volume_of(instance.model, retailer);
    if (retailer.lead_time_mean) *retailer.lead_time_mean *= scale;
    if (retailer.lead_time_sd) *retailer.lead_time_sd *= scale;
  }
  const auto scale_lead_time = [scale](LeadTimeDemand& each) {
    for (double* amount : {&each.min, &each.max, &each.mean, &each.sd}) *amount *= scale;
  };
  scale_lead_time(instance.model.lead_time_demand);
  for (Product& product : instance.model.products) {
    if (product.lead_time_demand) scale_lead_time(*product.lead_time_demand);
  }
  return instance;
}

Settings::Values describe_model(const Instance& instance) {
  const Model& model = instance.model;
  const auto limit = [](double value) { return std::isinf(value) ? Value{} : value; };
  const auto count = [](std::size_t value) {
    return value == 0 ? Value{} : static_cast<std::int64_t>(value);
  };
  Settings::Values values = {
      {"objective", objective_names.of(model.objective)},
      {"metric", metric_names.of(model.metric)},
      {"budget", limit(model.budget)},
      {"max_route_length", limit(model.max_route_length)},
      {"service_time", model.service_time > 0 ? model.service_time : Value{}},
      {"max_routes", count(model.max_routes.value_or(0))},
      {"min_open_depots", count(model.min_open_depots)},
      {"max_open_depots", count(model.max_open_depots.value_or(0))}};
  values.merge(describe_fleet(model));
  values.merge(describe_products(model));
  values.merge(describe_forced_depots(instance));
  if (has_inventory(model)) {
    values["lead_time_demand.distribution"] =
        distribution_names.of(model.lead_time_demand.distribution);
    values["order_cost_in_quantity"] = model.order_cost_in_quantity;
    values["min_fill_rate"] = model.min_fill_rate > 0 ? model.min_fill_rate : Value{};
    values["safety_stock"] = holder_names.of(model.safety_stock);
  }
  Model copy = model;
  for (const NumberKey& key : number_keys) {
    if (key.applies(model)) values[key.name] = key.field(copy);
  }
  return values;
}

}  // namespace clrip
