#include "engine/files/model_keys/model_settings.hpp"

#include <algorithm>

#include "engine/files/model_keys/depot_settings.hpp"
#include "engine/files/model_keys/fleet_settings.hpp"
#include "engine/files/model_keys/product_settings.hpp"
#include "engine/files/model_keys/term_settings.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/model_keys.hpp"

namespace clrip {

std::span<const SettingSpec> model_settings() {
  static const std::vector<SettingSpec> specs = [] {
    std::vector<SettingSpec> all;
    for (const ModelKey& key : model_keys()) all.push_back(key.spec);
    return all;
  }();
  return specs;
}

bool is_model_key(std::string_view key) {
  return list_above(key) || std::ranges::count(model_settings(), key, &SettingSpec::name) > 0;
}

void apply_model(const Assignments& assignments, Instance& instance,
                 const Assignments& other_formulas) {
  Assignments plain = assignments;
  std::erase_if(plain, [](const Node& node) {
    return is_fleet_key(node.key) || is_product_key(node.key) || is_term_key(node.key) ||
           names_depots(node.key);
  });
  const Settings settings = read_settings(model_settings(), plain);
  const auto given = [&](std::string_view name) { return find_assignment(assignments, name); };
  Model& model = instance.model;
  const Metric before = model.metric;
  for (const ModelKey& key : model_keys()) {
    const Node* node = key.set ? given(key.spec.name) : nullptr;
    if (node == nullptr) continue;
    key.set(model, settings.at(key.spec.name));
    const bool may_be_idle = key.if_idle == ModelKey::IfIdle::allowed ||
                             (key.if_idle == ModelKey::IfIdle::refused_unless_default &&
                              key.get(model) == key.spec.fallback);
    if (key.has_effect(model) || may_be_idle) continue;
    node->fail(model.objective == Objective::inventory
                   ? "belongs to the other lead_time_demand.distribution"
                   : "has no effect under 'objective: distance'");
  }
  if (before == Metric::great_circle && model.metric != before) {
    given("metric")->fail("the sites have latitudes and longitudes, which need great_circle");
  }
  if (instance.distances && is_rounded(model.metric) && model.metric != before) {
    given("metric")->fail("has no effect beside a distance matrix");
  }
  if (given("budget_share") != nullptr) model.budget = settings.real_or("budget", unlimited);
  if (settings.is_set("budget_share")) {
    if (settings.is_set("budget")) given("budget_share")->fail("give this or budget, not both");
    double all_depots = 0;
    for (const Depot& depot : instance.depots) all_depots += depot.opening_cost;
    model.budget = settings.real("budget_share") * all_depots;
  }
  apply_terms(assignments, model);
  OwnNames own_names = own_names_in(model);
  own_names.add(own_names_in(other_formulas));
  apply_fleet(assignments, own_names.of_vehicles, model);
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
  Settings::Values values = describe_fleet(model);
  values.merge(describe_products(model));
  values.merge(describe_terms(model));
  values.merge(describe_forced_depots(instance));
  for (const ModelKey& key : model_keys()) {
    if (key.get && key.has_effect(model)) values[key.spec.name] = key.get(model);
  }
  return values;
}

}  // namespace clrip
