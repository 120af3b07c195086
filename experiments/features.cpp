#include "experiments/features.hpp"

#include <algorithm>
#include <cmath>

#include "clrip/pricer.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/validation.hpp"

namespace clrip {
namespace {

/// Distances are measured from about so many retailers, which keeps large instances quick.
constexpr std::size_t most_probes = 50;
/// For n random points in a square, the nearest neighbour is this share of the mean distance away,
/// divided by the root of n.
constexpr double even_spread = 0.959;

/// Means over the probes.
struct Spacing {
  double to_nearest = 0;
  double to_any = 0;
  double to_nearest_depot = 0;
};

Spacing spacing_of(const Instance& instance) {
  const std::size_t retailers = instance.retailers.size();
  const std::size_t probes = std::min(retailers, most_probes);
  const double weight = 1 / static_cast<double>(probes);
  Spacing spacing;
  for (std::size_t probe = 0; probe < probes; ++probe) {
    const std::size_t from = probe * retailers / probes;
    double nearest = retailers > 1 ? unlimited : 0;
    double nearest_depot = unlimited;
    for (std::size_t to = 0; to < node_count(instance); ++to) {
      if (to == from) continue;
      const double way = reference_distance(instance, from, to);
      if (way == no_road) continue;
      double& least = to < retailers ? nearest : nearest_depot;
      least = std::min(least, way);
      if (to < retailers) spacing.to_any += weight * way / static_cast<double>(retailers - 1);
    }
    // A retailer may have roads only to other retailers, or only to depots.
    const double nearest_site = std::min(nearest, nearest_depot);
    if (nearest_site == no_road) continue;
    spacing.to_nearest += weight * (nearest == no_road ? nearest_site : nearest);
    spacing.to_nearest_depot += weight * (nearest_depot == no_road ? nearest_site : nearest_depot);
  }
  return spacing;
}

/// What serving one average retailer costs, on the route of the most economical size.
double cost_of_a_stop(const Instance& instance, const Spacing& spacing, double most_stops) {
  const auto count = static_cast<double>(instance.retailers.size());
  Retailer average{"", {}, total_demand(instance) / count};
  average.demands.resize(instance.model.products.size());
  for (const Retailer& retailer : instance.retailers) {
    for (std::size_t i = 0; i < average.demands.size(); ++i)
      average.demands[i] += retailer.demands[i] / count;
  }
  // An average retailer has no own numbers, so the terms are left out.
  Model model = instance.model;
  model.terms.clear();
  return with_pricer(model, [&](const auto& pricer) {
    double least = unlimited;
    auto load = pricer.load_of(average);
    for (double stops = 1; stops <= most_stops; stops *= 2, load = load + load) {
      const double length = 2 * spacing.to_nearest_depot + (stops - 1) * spacing.to_nearest;
      if (pricer.can_drive(load.demand, length))
        least = std::min(least, pricer.cost(load, length) / stops);
    }
    return least;
  });
}

double ratio_or_zero(double part, double whole) {
  return whole > 0 && std::isfinite(whole) ? part / whole : 0;
}

}  // namespace

std::vector<double> features_of(const Instance& instance) {
  const auto depots = static_cast<double>(instance.depots.size());
  const auto retailers = static_cast<double>(instance.retailers.size());
  const double demand = total_demand(instance);
  const Spacing spacing = spacing_of(instance);
  const double spread =
      ratio_or_zero(spacing.to_nearest * std::sqrt(retailers), even_spread * spacing.to_any);
  const double room = RouteLimits(instance.model).room_beside(0);
  const double stops = demand > room ? retailers * room / demand : retailers;
  double capacity = 0;
  double opening = 0;
  for (const Depot& depot : instance.depots) {
    capacity += depot.capacity;
    opening += depot.opening_cost / depots;
  }
  const double tightness = ratio_or_zero(demand, capacity);
  opening *= std::max(1.0, std::ceil(tightness * depots));
  const double routing = retailers * cost_of_a_stop(instance, spacing, stops);
  const auto rounded = [](double value) { return std::round(1000 * value) / 1000 + 0.0; };
  return {depots,         retailers,          rounded(1 - spread),
          rounded(stops), rounded(tightness), rounded(ratio_or_zero(opening, opening + routing))};
}

}  // namespace clrip
