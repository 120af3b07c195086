#include "engine/model/roads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "engine/model/term_names.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A missing road is so many times the longest route. Searches then tell it from any real way.
constexpr double missing_road_in_routes = 1000;
/// A round figure such as 9999 is suspect at the first multiple of every real way, and any figure
/// at the second.
constexpr double suspect_round_way = 5;
constexpr double suspect_way = 1000;
/// Two sites are far apart at this share of the network's width.
constexpr double far_apart = 0.05;
constexpr std::size_t most_legs_named = 3;

/// Such as 9999, 99999.9 or 1000000.
bool is_round_figure(double way) {
  const double power = std::pow(10.0, std::round(std::log10(way)));
  return way >= 999 && way <= power && power - way <= 1;
}

double longest_way_below(const Instance& instance, double bound) {
  double longest = 0;
  for (const double way : *instance.distances) longest = std::max(longest, way < bound ? way : 0);
  return longest;
}

}  // namespace

std::vector<std::pair<std::size_t, std::size_t>> legs_of(const Instance& instance,
                                                         const Route& route) {
  const std::size_t home = instance.retailers.size() + route.depot;
  std::vector<std::pair<std::size_t, std::size_t>> legs;
  std::size_t previous = home;
  for (const std::size_t stop : route.retailers)
    legs.emplace_back(std::exchange(previous, stop), stop);
  legs.emplace_back(previous, home);
  return legs;
}

bool has_missing_roads(const Instance& instance) {
  return instance.distances && std::ranges::count(*instance.distances, no_road) > 0;
}

double most_route_length(const Instance& instance) {
  // A route leaves each site at most once.
  double total = 0;
  for (std::size_t from = 0; from < node_count(instance); ++from) {
    double longest = 0;
    for (std::size_t to = 0; to < node_count(instance); ++to) {
      const double way = reference_distance(instance, from, to);
      if (way != no_road) longest = std::max(longest, way);
    }
    total += longest;
  }
  return total;
}

Instance with_long_ways_for_missing_roads(Instance instance) {
  const double longest_route =
      most_route_length(instance) +
      instance.model.service_time * static_cast<double>(node_count(instance));
  const double reach = longest_route > 0 ? 1.5 * longest_route : 1;
  pin_vehicle_keys(instance.model);
  instance.model.max_route_length = std::min(instance.model.max_route_length, reach);
  for (VehicleType& type : instance.model.fleet) {
    if (type.max_route_length) type.max_route_length = std::min(*type.max_route_length, reach);
  }
  auto ways = std::make_shared<std::vector<double>>(*instance.distances);
  std::ranges::replace(*ways, no_road, missing_road_in_routes * reach);
  instance.distances = std::move(ways);
  return instance;
}

std::vector<std::string> find_placeholder_legs(const Instance& instance, const Solution& solution,
                                               std::span<const std::string> names) {
  if (!instance.distances) return {};
  const double longest = longest_way_below(instance, no_road);
  const double next_longest = longest_way_below(instance, longest);
  const bool is_longest_suspect =
      next_longest > 0 &&
      longest >= next_longest * (is_round_figure(longest) ? suspect_round_way : suspect_way);
  const std::vector<Point> places = plane_positions(instance);
  const auto apart = [&](std::size_t from, std::size_t to) {
    return std::hypot(places[from].x - places[to].x, places[from].y - places[to].y);
  };
  double width = 0;
  for (std::size_t node = 0; node < places.size(); ++node) width = std::max(width, apart(0, node));

  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < solution.routes.size(); ++i) {
    if (solution.routes[i].retailers.empty()) continue;
    for (const auto& [from, to] : legs_of(instance, solution.routes[i])) {
      const double way = reference_distance(instance, from, to);
      const bool is_free = way == 0 && apart(from, to) > far_apart * width;
      if (!is_free && !(is_longest_suspect && way == longest)) continue;
      if (warnings.size() == most_legs_named) return warnings;
      warnings.push_back(
          fmt::format("route {} goes from {} to {}, whose distance of {} {}. If there is no road, "
                      "write none there.",
                      i < names.size() ? names[i] : std::to_string(i + 1),
                      in_quotes(id_of(instance, from)), in_quotes(id_of(instance, to)), way,
                      is_free ? "does not fit their positions" : "looks like a placeholder"));
    }
  }
  return warnings;
}

}  // namespace clrip
