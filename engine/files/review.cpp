#include "engine/files/review.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/files/model_keys/model_settings.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/plausibility.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

void leave_out_idle_retailers(Instance& instance, Reading& reading) {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> idle;
  for (const Retailer& retailer : instance.retailers) {
    if (retailer.demand == 0) idle.push_back(in_quotes(retailer.id));
  }
  const std::size_t before = instance.retailers.size();
  instance = without_idle_retailers(std::move(instance));
  if (instance.retailers.size() == before) return;
  reading.warnings.push_back(fmt::format("left out {} with a demand of 0: {}.",
                                         counted(idle.size(), "retailer"),
                                         listed(first_few(idle, most_named))));
}

std::string describe_distances(const Instance& instance) {
  if (instance.distances) return "Distances come from the matrix.";
  if (instance.model.metric == Metric::great_circle)
    return "Distances are great circles, in kilometres.";
  return fmt::format("Distances are straight lines between x and y ({}).",
                     to_text(describe_model(instance).at("metric")));
}

/// Such as "holding_cost=0.5". A value that every vehicle type replaces has no effect, and is left
/// out.
std::vector<std::string> papers_values(const Instance& instance, const Reading& reading) {
  std::set<std::string> given = reading.given_keys;
  const std::vector<VehicleType>& fleet = instance.model.fleet;
  for (const VehicleKey& key : vehicle_keys) {
    const auto replaces_it = [&](const VehicleType& type) {
      return (type.*key.of_type).has_value();
    };
    if (!fleet.empty() && std::ranges::all_of(fleet, replaces_it)) given.insert(key.name);
  }
  const Settings::Values values = describe_model(instance);
  std::vector<std::string> pairs;
  for (const SettingSpec& spec : model_settings()) {
    if (std::holds_alternative<double>(spec.fallback) && values.contains(spec.name) &&
        !given.contains(spec.name))
      pairs.push_back(spec.name + '=' + to_text(spec.fallback));
  }
  return pairs;
}

}  // namespace

Instance without_idle_retailers(Instance instance) {
  std::vector<std::size_t> kept;
  for (std::size_t node = 0; node < node_count(instance); ++node) {
    if (node >= instance.retailers.size() || instance.retailers[node].demand != 0)
      kept.push_back(node);
  }
  if (instance.model.objective != Objective::inventory || kept.size() == node_count(instance) ||
      kept.size() == instance.depots.size())
    return instance;
  if (instance.distances) {
    auto matrix = std::make_shared<std::vector<double>>();
    for (const std::size_t from : kept) {
      for (const std::size_t to : kept) matrix->push_back(reference_distance(instance, from, to));
    }
    instance.distances = std::move(matrix);
  }
  std::erase_if(instance.retailers, [](const Retailer& retailer) { return retailer.demand == 0; });
  return instance;
}

std::optional<std::string> doubt_about_rounding(const Instance& instance, double cost) {
  const Model& model = instance.model;
  const auto is_whole = [](double amount) { return amount == std::floor(amount); };
  if (is_whole(cost) || instance.distances || !is_rounded(model.metric) ||
      model.objective != Objective::distance || !model.fleet.empty() || !model.terms.empty() ||
      !is_whole(model.distance_cost) || !is_whole(model.dispatch_cost) ||
      !std::ranges::all_of(instance.depots, is_whole, &Depot::opening_cost))
    return std::nullopt;
  return ", but rounded distances give only whole costs. If this set does not round them, use "
         "--set metric=euclidean.";
}

void review(Instance& instance, Reading& reading) {
  if (reading.has_tables) leave_out_idle_retailers(instance, reading);
  reading.facts.push_back(describe_distances(instance));
  if (reading.demand_scale != 1)
    reading.facts.push_back(fmt::format("Every demand is multiplied by {}.", reading.demand_scale));
  if (!instance.model.fleet.empty())
    reading.facts.push_back("The fleet has " +
                            printable(to_text(describe_model(instance).at("fleet"))) + '.');
  if (!instance.model.products.empty())
    reading.facts.push_back("The products are " +
                            printable(to_text(describe_model(instance).at("products"))) + '.');
  if (const std::vector<std::string> pairs = papers_values(instance, reading); !pairs.empty())
    reading.facts.push_back("Not set, so still the paper's: " + join(pairs, ", ") + '.');

  if (const auto doubt = doubt_about_rounding(instance, reading.stated_cost.value_or(0));
      doubt && !reading.given_keys.contains("metric")) {
    reading.warnings.push_back(fmt::format("{} states the cost {}{}", in_quotes(instance.name),
                                           reading.stated_cost.value(), *doubt));
  }

  // Generated instances and benchmarks lie on a plane, and are as odd as their authors meant.
  if (reading.has_tables || instance.model.metric == Metric::great_circle)
    std::ranges::move(find_implausible(instance), std::back_inserter(reading.warnings));
  if (!reading.has_tables || reading.given_keys.contains("metric") ||
      !instance.coordinate_system.empty())
    return;
  if (const std::optional<std::string> doubt = find_degrees_on_a_plane(instance))
    reading.warnings.push_back(*doubt);
}

}  // namespace clrip
