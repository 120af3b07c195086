#include "engine/model/plausibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Of each kind of doubt, so many sites are named.
constexpr std::size_t most_doubts = 5;
/// A group's spread is the distance from its middle within which this share of its sites lies.
constexpr double spread_share = 0.75;
/// A site is far at so many spreads from the middle. A slip is suspected from fewer, where undoing
/// it leaves the site this many times nearer.
constexpr double far_spreads = 8;
constexpr double slip_spreads = 4;
/// On the Earth a spread counts as at least so many kilometres, since a town's depot may lie well
/// outside it.
constexpr double least_spread_km = 50;
/// Hardly anyone lives north or south of these latitudes.
constexpr double northmost = 72;
constexpr double southmost = -56;

struct Slip {
  const char* words;
  Point (*undo)(Point);
};

constexpr std::array<Slip, 3> slips = {{
    {"latitude and longitude swapped",
     [](Point at) {
       return Point{at.y, at.x};
     }},
    {"the wrong sign of longitude",
     [](Point at) {
       return Point{-at.x, at.y};
     }},
    {"the wrong sign of latitude",
     [](Point at) {
       return Point{at.x, -at.y};
     }},
}};

double quantile_of(std::vector<double> values, double share) {
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// The median of the matrix's distances over the great circles, from the first site of each kind.
std::optional<double> detour_factor(const Instance& instance, std::span<const double> matrix) {
  if (instance.model.metric != Metric::great_circle || !instance.has_positions) return std::nullopt;
  std::vector<double> factors;
  for (const std::size_t from : {std::size_t{0}, instance.retailers.size()}) {
    for (std::size_t to = 0; to < instance.retailers.size(); ++to) {
      const double direct = great_circle_km(direction_of(position_of(instance, from)),
                                            direction_of(position_of(instance, to)));
      const double way = matrix[from * node_count(instance) + to];
      if (direct > 0 && way != no_road) factors.push_back(way / direct);
    }
  }
  return factors.empty() ? std::nullopt : std::optional(quantile_of(factors, 0.5));
}

class Doubter {
 public:
  explicit Doubter(const Instance& instance)
      : instance_(instance), is_on_earth_(instance.model.metric == Metric::great_circle) {}

  std::vector<std::string> doubts() && {
    std::array<std::vector<std::size_t>, 2> by_role;
    std::vector<std::size_t> all;
    for (const std::size_t node : nodes_in_file_order(instance_)) {
      if (is_on_earth_ && at(node).x == 0 && at(node).y == 0) {
        add(name(node) + " is at 0, 0, in the Atlantic. Is its position missing?");
      } else {
        by_role.at(node < instance_.retailers.size() ? 1 : 0).push_back(all.emplace_back(node));
      }
    }
    if (all.empty()) return std::move(doubts_);
    if (is_on_earth_) doubt_latitudes(all);
    if (!by_role[0].empty() && !by_role[1].empty() && doubt_groups(by_role[0], by_role[1])) {
      for (const std::vector<std::size_t>& nodes : by_role) doubt_sites(nodes);
    } else {
      doubt_sites(all);
    }
    if (unnamed_ > 0)
      doubts_.push_back(
          fmt::format("there are such doubts about {}.", counted(unnamed_, "more site")));
    return std::move(doubts_);
  }

 private:
  struct Group {
    Point middle;
    double spread = 0;
  };

  [[nodiscard]] Point at(std::size_t node) const { return position_of(instance_, node); }

  [[nodiscard]] double between(Point from, Point to) const {
    return is_on_earth_ ? great_circle_km(direction_of(from), direction_of(to))
                        : plane_distance(Metric::euclidean, from, to);
  }

  [[nodiscard]] std::string name(std::size_t node) const {
    return (node < instance_.retailers.size() ? "retailer " : "depot ") +
           in_quotes(id_of(instance_, node));
  }

  [[nodiscard]] std::string length_text(double length) const {
    return is_on_earth_ ? fmt::format("{:.0f} km", length) : fmt::format("{:.6g}", length);
  }

  void add(std::string doubt) {
    if (doubts_.size() < most_doubts) return doubts_.push_back(std::move(doubt));
    ++unnamed_;
  }

  /// The middle is the site nearest to the medians of x and y, which a few strays do not move.
  [[nodiscard]] Group group_of(const std::vector<std::size_t>& nodes) const {
    const auto quantile = [&](double share, const auto& of_node) {
      std::vector<double> values(nodes.size());
      std::ranges::transform(nodes, values.begin(), of_node);
      return quantile_of(std::move(values), share);
    };
    const Point medians{quantile(0.5, [&](std::size_t node) { return at(node).x; }),
                        quantile(0.5, [&](std::size_t node) { return at(node).y; })};
    const Point middle = at(
        std::ranges::min(nodes, {}, [&](std::size_t node) { return between(at(node), medians); }));
    const double spread =
        quantile(spread_share, [&](std::size_t node) { return between(at(node), middle); });
    return {middle, std::max(spread, is_on_earth_ ? least_spread_km : 0)};
  }

  /// The slip that, undone, brings this point much nearer to the group.
  [[nodiscard]] const Slip* slip_in(Point point, const Group& group) const {
    const double way = between(point, group.middle);
    if (!is_on_earth_ || way < slip_spreads * group.spread) return nullptr;
    const auto way_after = [&](const Slip& slip) {
      return between(slip.undo(point), group.middle);
    };
    const Slip& best = *std::ranges::min_element(slips, {}, way_after);
    return way_after(best) * slip_spreads < way ? &best : nullptr;
  }

  void doubt_latitudes(const std::vector<std::size_t>& nodes) {
    const auto is_polar = [&](std::size_t node) {
      return at(node).y > northmost || at(node).y < southmost;
    };
    if (2 * std::ranges::count_if(nodes, is_polar) <= std::ssize(nodes)) return;
    const std::size_t first = *std::ranges::find_if(nodes, is_polar);
    add(fmt::format(
        "most sites are near a pole, as {} is at latitude {}. Are latitude and longitude swapped?",
        name(first), at(first).y));
  }

  /// Returns whether the depots as a whole lie apart from the retailers.
  bool doubt_groups(const std::vector<std::size_t>& depots,
                    const std::vector<std::size_t>& retailers) {
    const Group of_depots = group_of(depots);
    Group served = group_of(retailers);
    served.spread = std::max(served.spread, of_depots.spread);
    const double way = between(of_depots.middle, served.middle);
    const Slip* slip = slip_in(of_depots.middle, served);
    if (slip == nullptr &&
        (served.spread == 0 || retailers.size() < 3 || way < far_spreads * served.spread))
      return false;
    add(fmt::format(
        "the depots are {} from the retailers, as {} is from {}. {}", length_text(way),
        in_quotes(id_of(instance_, depots.front())), in_quotes(id_of(instance_, retailers.front())),
        slip != nullptr ? fmt::format("Do the depots or the retailers have {}?", slip->words)
                        : "Are their coordinates of one kind?"));
    return true;
  }

  void doubt_sites(const std::vector<std::size_t>& nodes) {
    constexpr std::size_t fewest_to_judge = 3;
    if (nodes.size() < fewest_to_judge) return;
    const Group group = group_of(nodes);
    for (const std::size_t node : nodes) {
      const double way = between(at(node), group.middle);
      if (const Slip* slip = slip_in(at(node), group)) {
        add(fmt::format("{} is {} from most sites. Does it have {}?", name(node), length_text(way),
                        slip->words));
      } else if (group.spread > 0 && way > far_spreads * group.spread) {
        // A site with company may be in a second region of the network.
        const auto is_company = [&](std::size_t other) {
          return other != node && between(at(node), at(other)) < way / 2;
        };
        if (++far_sites_ <= most_far_sites && std::ranges::none_of(nodes, is_company))
          add(fmt::format(
              "{} is far from all other sites, {} from their middle. Is its position right?",
              name(node), length_text(way)));
      }
    }
  }

  /// Each takes a pass over all sites.
  static constexpr std::size_t most_far_sites = 200;

  const Instance& instance_;
  bool is_on_earth_;
  std::vector<std::string> doubts_;
  std::size_t unnamed_ = 0;
  std::size_t far_sites_ = 0;
};

}  // namespace

bool seems_in_metres(const Instance& instance, std::span<const double> matrix) {
  return detour_factor(instance, matrix).value_or(1) > 100;
}

std::vector<std::string> find_implausible(const Instance& instance) {
  if (!instance.has_positions || instance.depots.empty() || instance.retailers.empty()) return {};
  std::vector<std::string> doubts = Doubter(instance).doubts();
  if (!instance.distances) return doubts;
  if (seems_in_metres(instance, *instance.distances)) {
    doubts.emplace_back(
        "the distances seem to be in metres. distance_cost and max_route_length must then be too.");
  } else if (detour_factor(instance, *instance.distances).value_or(1) < 0.95) {
    doubts.emplace_back(
        "the distances are shorter than the kilometres in a straight line. If they are miles or "
        "hours, distance_cost and max_route_length must be too.");
  }
  return doubts;
}

std::optional<std::string> find_degrees_on_a_plane(const Instance& instance) {
  if (instance.model.metric != Metric::euclidean || instance.distances || instance.depots.empty())
    return std::nullopt;
  Point low{unlimited, unlimited};
  Point high{-unlimited, -unlimited};
  bool has_decimals = false;
  bool has_many_decimals = false;
  for (std::size_t node = 0; node < node_count(instance); ++node) {
    const Point at = position_of(instance, node);
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
    has_decimals = has_decimals || at.x != std::round(at.x) || at.y != std::round(at.y);
    has_many_decimals = has_many_decimals || std::abs(at.x * 1000 - std::round(at.x * 1000)) > 1e-6;
  }
  // A made-up plane starts near 0 and has short numbers. A country is a small patch far from 0.
  const Point size{high.x - low.x, high.y - low.y};
  const Point furthest{std::max(-low.x, high.x), std::max(-low.y, high.y)};
  const bool fits_the_earth =
      std::max(furthest.x, furthest.y) <= 180 && std::min(furthest.x, furthest.y) <= 90;
  const bool is_off_centre =
      furthest.x > std::max(2 * size.x, 10.0) || furthest.y > std::max(2 * size.y, 10.0);
  const bool is_small = std::max(size.x, size.y) <= 75 && std::min(size.x, size.y) <= 40;
  if (!fits_the_earth || !is_small || !has_decimals || !(is_off_centre || has_many_decimals))
    return std::nullopt;
  const Depot& depot = instance.depots.front();
  return fmt::format(
      "x and y look like degrees, as {} is at {}, {}, but they count as lengths on a plane. If x "
      "is the "
      "longitude and y the latitude, set metric=great_circle; if they are lengths, set "
      "metric=euclidean.",
      in_quotes(depot.id), depot.at.x, depot.at.y);
}

}  // namespace clrip
