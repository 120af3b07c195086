#include "engine/files/distances/osrm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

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

/// A site that was moved by more kilometres than this gets a warning.
constexpr double far_move = 1;
/// Where even the least move is longer than this, the request missed OSRM's map.
constexpr double off_the_map = 100;
/// OSRM subtracts the parts of a road, and can end a few metres below 0 for sites close together.
constexpr double most_negative_metres = 100;
constexpr std::size_t most_warned_of = 3;

struct Waypoint {
  Direction direction;
  double moved = 0;
};

/// Reads one answer. A "site" here is a position in the order of the request: the depots, then the
/// retailers.
class AnswerReader {
 public:
  AnswerReader(const Node& document, const Location& source, const Instance& instance,
               Reading& reading)
      : document_(document),
        source_(source),
        instance_(instance),
        reading_(reading),
        nodes_(nodes_in_file_order(instance)) {}

  std::vector<double> read() {
    const std::span<const Node> rows = document_.at("distances").items();
    const std::size_t width = rows.front().items().size();
    for (const Node& row : rows) {
      if (!row.is_list() || row.children.size() != width)
        row.fail(fmt::format("expected a list of {}", counted(width, "distance")));
    }
    const std::vector<std::size_t> from = places_in("sources", rows.size());
    const std::vector<std::size_t> to = places_in("destinations", width);
    const std::set<std::pair<std::size_t, std::size_t>> estimates = estimated_cells();
    MatrixBuilder matrix(instance_, source_);
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      for (std::size_t j = 0; j < nodes_.size(); ++j) {
        if (!matrix.is_used(nodes_[i], nodes_[j])) continue;
        if (estimates.contains({from[i], to[j]})) estimated_.push_back(way_name(i, j));
        matrix.set(nodes_[i], nodes_[j], checked(rows[from[i]].children[to[j]], i, j));
      }
    }
    std::vector<double> distances = std::move(matrix).finish();
    for (double& way : distances) way /= metres_a_kilometre;
    report(std::ranges::is_sorted(from) && rows.size() == nodes_.size());
    return distances;
  }

 private:
  [[nodiscard]] std::string name(std::size_t site) const {
    return in_quotes(id_of(instance_, nodes_[site]));
  }
  [[nodiscard]] std::string way_name(std::size_t from, std::size_t to) const {
    return fmt::format("from {} to {}", name(from), name(to));
  }
  [[nodiscard]] Direction direction(std::size_t site) const {
    return direction_of(position_of(instance_, nodes_[site]));
  }

  const Node& checked(const Node& cell, std::size_t from, std::size_t to) {
    static const Node zero{.kind = Node::Kind::scalar, .text = "0"};
    static const Node none{.kind = Node::Kind::scalar, .text = "none"};
    if (cell.kind == Node::Kind::empty) {
      missing_.push_back(way_name(from, to));
      return none;
    }
    if (!cell.text.starts_with('-')) return cell;
    if (cell.number() < -most_negative_metres)
      cell.where.fail(
          fmt::format("OSRM gives a negative way {}, of {} m", way_name(from, to), cell.text));
    if (cell.number() < 0) negative_.push_back(way_name(from, to));
    return zero;
  }

  [[nodiscard]] std::set<std::pair<std::size_t, std::size_t>> estimated_cells() const {
    std::set<std::pair<std::size_t, std::size_t>> cells;
    if (const Node* list = document_.find("fallback_speed_cells")) {
      for (const Node& cell : list->children)
        cells.emplace(whole_number(cell.items().front()), whole_number(cell.items().back()));
    }
    return cells;
  }

  [[nodiscard]] std::vector<Waypoint> waypoints_in(const char* key, std::size_t count) const {
    std::vector<Waypoint> waypoints;
    const Node* list = document_.find(key);
    if (list == nullptr || instance_.model.metric != Metric::great_circle) return waypoints;
    if (list->items().size() != count)
      list->fail(fmt::format("expected {}, as the distances have", count));
    for (const Node& entry : list->items()) {
      const std::span<const Node> place = entry.at("location").items();
      const Node* moved = entry.find("distance");
      waypoints.push_back({direction_of({coordinate(place.front()), coordinate(place.back())}),
                           moved == nullptr ? 0 : amount(*moved) / metres_a_kilometre});
    }
    if (const double least = std::ranges::min(waypoints, {}, &Waypoint::moved).moved;
        least > off_the_map) {
      list->fail(
          fmt::format("OSRM moved every point by {:.0f} km or more to reach a road. It takes the "
                      "longitude first, and its map must cover the sites",
                      least));
    }
    return waypoints;
  }

  /// The nearest of the waypoints that could be the site's. A sure one comes before any other.
  [[nodiscard]] std::size_t place_of(std::size_t site,
                                     const std::vector<Waypoint>& waypoints) const {
    const auto way_to = [own = direction(site)](const Waypoint& waypoint) {
      return great_circle_km(own, waypoint.direction);
    };
    const auto rank = [&](const Waypoint& waypoint) {
      const double way = way_to(waypoint);
      // A point that was moved further than this came from somewhere else.
      const bool is_sure =
          way <= waypoint.moved + sure_within && way >= waypoint.moved - possible_within;
      return std::tuple(!is_sure, way > waypoint.moved + possible_within, way);
    };
    const auto found = std::ranges::min_element(waypoints, {}, rank);
    if (way_to(*found) > found->moved + possible_within) {
      source_.fail(
          fmt::format("no place in the table is near {}; the nearest is {:.0f} km away. OSRM takes "
                      "the longitude first",
                      name(site), way_to(*found)));
    }
    return static_cast<std::size_t>(found - waypoints.begin());
  }

  /// For each site, which of the answer's `count` rows or columns it is.
  std::vector<std::size_t> places_in(const char* key, std::size_t count) {
    const std::vector<Waypoint> waypoints = waypoints_in(key, count);
    std::vector<std::size_t> places(nodes_.size());
    std::iota(places.begin(), places.end(), 0U);
    if (waypoints.empty() && count == nodes_.size()) return places;
    if (waypoints.empty()) {
      source_.fail(
          fmt::format("the table is for {}, but there are {}: the depots, then the retailers",
                      counted(count, "site"), nodes_.size()));
    }
    const auto way = [&](std::size_t site, std::size_t place) {
      return great_circle_km(direction(site), waypoints[place].direction);
    };
    std::vector<std::size_t> found;
    bool is_in_order = count == nodes_.size();
    for (std::size_t site = 0; site < nodes_.size(); ++site) {
      found.push_back(place_of(site, waypoints));
      is_in_order = is_in_order && way(site, site) <= std::max(waypoints[site].moved + sure_within,
                                                               way(site, found.back()));
    }
    if (!is_in_order) places = found;
    for (std::size_t site = 0; site < nodes_.size(); ++site) {
      const double away = way(site, places[site]);
      const bool is_its_own = away <= waypoints[places[site]].moved + sure_within;
      if (!is_its_own && std::ranges::count(places, places[site]) > 1) {
        source_.fail(
            fmt::format("the table has no place of its own for {}; the nearest, {:.1f} km away, is "
                        "another site's. Ask OSRM again, with all the sites",
                        name(site), away));
      }
      if (away > far_move) moved_[site] = fmt::format("{} by {:.0f} km", name(site), away);
    }
    return places;
  }

  void report(bool is_in_order) {
    reading_.facts.push_back(source_.describe(fmt::format(
        "read OSRM's distances, with metres as kilometres, and {}.",
        is_in_order ? "the depots before the retailers" : "the sites found by their places")));
    const auto warn = [&](const char* start, const std::vector<std::string>& items,
                          const char* end) {
      if (!items.empty())
        reading_.warnings.push_back(
            source_.describe(start + listed(first_few(items, most_warned_of)) + end));
    };
    std::vector<std::string> moves;
    for (const auto& entry : moved_) moves.push_back(entry.second);
    warn("OSRM moved ", moves, " to reach a road. The distances are those of that other place.");
    warn("OSRM found no road ", missing_, ", so no route goes that way.");
    warn("OSRM found no road ", estimated_, ", and gave straight lines, which are used.");
    warn("OSRM gives a negative way ", negative_,
         ", as it may for sites close together. That counts as 0.");
  }

  const Node& document_;
  const Location& source_;
  const Instance& instance_;
  Reading& reading_;
  std::vector<std::size_t> nodes_;
  std::map<std::size_t, std::string> moved_;
  std::vector<std::string> missing_;
  std::vector<std::string> estimated_;
  std::vector<std::string> negative_;
};

}  // namespace

std::vector<double> distances_from_osrm(const Node& document, const Location& source,
                                        const Instance& instance, Reading& reading) {
  if (const std::string code = text_or(document, "code", "Ok"); code != "Ok")
    source.fail("OSRM answered " + in_quotes(code + ": " + text_or(document, "message", "")));
  if (document.find("distances") == nullptr)
    source.fail(
        "expected an answer of OSRM's table service with distances; ask it with "
        "?annotations=distance");
  return AnswerReader(document, source, instance, reading).read();
}

}  // namespace clrip
