#include "engine/files/distances/osrm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engine/files/distances/matrix_builder.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr double metres_a_kilometre = 1000;
/// OSRM moves each site to the nearest road, and says how far. A place is surely a site's if it is
/// within so many kilometres more than that, and cannot be if it is beyond the second figure.
constexpr double sure_within = 0.1;
constexpr double possible_within = 5;

struct Waypoint {
  Direction direction;
  double moved = 0;
};

std::vector<Waypoint> waypoints_in(const Node* list, std::size_t count, const Instance& instance) {
  std::vector<Waypoint> waypoints;
  if (list == nullptr || instance.model.metric != Metric::great_circle) return waypoints;
  if (list->items().size() != count)
    list->fail(fmt::format("expected {}, as the distances have", count));
  for (const Node& entry : list->items()) {
    const std::span<const Node> place = entry.at("location").items();
    const Node* moved = entry.find("distance");
    waypoints.push_back({direction_of({coordinate(place.front()), coordinate(place.back())}),
                         moved == nullptr ? 0 : amount(*moved) / metres_a_kilometre});
  }
  return waypoints;
}

/// For each of the `nodes`, which of the answer's `count` rows or columns it is.
std::vector<std::size_t> places_of(const std::vector<std::size_t>& nodes, const Node* list,
                                   std::size_t count, const Instance& instance,
                                   const Location& source) {
  const std::vector<Waypoint> waypoints = waypoints_in(list, count, instance);
  std::vector<std::size_t> in_order(nodes.size());
  std::iota(in_order.begin(), in_order.end(), 0U);
  if (waypoints.empty() && count == nodes.size()) return in_order;
  if (waypoints.empty()) {
    source.fail(fmt::format("the table is for {}, but there are {}: the depots, then the retailers",
                            counted(count, "site"), nodes.size()));
  }
  std::vector<std::size_t> nearest;
  bool is_in_order = count == nodes.size();
  for (const std::size_t node : nodes) {
    const Direction site = direction_of(position_of(instance, node));
    const auto way_to = [&](const Waypoint& waypoint) {
      return great_circle_km(site, waypoint.direction);
    };
    const auto found = std::ranges::min_element(waypoints, {}, way_to);
    if (way_to(*found) > found->moved + possible_within) {
      source.fail(
          fmt::format("no place in the table is near {}; the nearest is {:.0f} km away. OSRM takes "
                      "the longitude first",
                      in_quotes(id_of(instance, node)), way_to(*found)));
    }
    if (is_in_order) {
      const Waypoint& own = waypoints[nearest.size()];
      is_in_order = way_to(own) <= std::max(own.moved + sure_within, way_to(*found));
    }
    nearest.push_back(static_cast<std::size_t>(found - waypoints.begin()));
  }
  return is_in_order ? in_order : nearest;
}

}  // namespace

std::vector<double> distances_from_osrm(const Node& document, const Location& source,
                                        const Instance& instance, Reading& reading) {
  if (const std::string code = text_or(document, "code", "Ok"); code != "Ok")
    source.fail("OSRM answered " + in_quotes(code + ": " + text_or(document, "message", "")));
  if (document.find("distances") == nullptr)
    source.fail(
        "expected an answer of OSRM's table service with distances; ask it with "
        "?annotations=distance");
  const std::span<const Node> rows = document.at("distances").items();
  const std::size_t width = rows.front().items().size();
  for (const Node& row : rows) {
    if (!row.is_list() || row.children.size() != width)
      row.fail(fmt::format("expected a list of {}", counted(width, "distance")));
  }
  const std::vector<std::size_t> nodes = nodes_in_file_order(instance);
  const std::vector<std::size_t> from =
      places_of(nodes, document.find("sources"), rows.size(), instance, source);
  const std::vector<std::size_t> to =
      places_of(nodes, document.find("destinations"), width, instance, source);
  MatrixBuilder matrix(instance, source);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (!matrix.is_used(nodes[i], nodes[j])) continue;
      const Node& cell = rows[from[i]].children[to[j]];
      if (cell.kind == Node::Kind::empty) {
        cell.where.fail(fmt::format("OSRM found no road from {} to {}",
                                    in_quotes(id_of(instance, nodes[i])),
                                    in_quotes(id_of(instance, nodes[j]))));
      }
      matrix.set(nodes[i], nodes[j], cell);
    }
  }
  std::vector<double> distances = std::move(matrix).finish();
  for (double& way : distances) way /= metres_a_kilometre;
  const bool is_in_order = std::ranges::is_sorted(from) && rows.size() == nodes.size();
  reading.facts.push_back(source.describe(fmt::format(
      "read OSRM's distances, with metres as kilometres, and {}.",
      is_in_order ? "the depots before the retailers" : "the sites found by their places")));
  return distances;
}

}  // namespace clrip
