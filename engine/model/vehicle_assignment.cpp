#include "engine/model/vehicle_assignment.hpp"

#include <algorithm>
#include <queue>

#include "clrip/instance.hpp"

namespace clrip {
namespace {

/// Solves the transportation problem by successive shortest paths, one for each route. A path hands
/// vehicles on: the new route takes a truck from another, which takes a van that is free.
///
/// A type that has run out has a price. Each route has the type that is cheapest with its price, so
/// no step of a path is negative, and Dijkstra's algorithm finds the shortest.
class VehicleMarket {
 public:
  VehicleMarket(std::span<const double> costs, std::span<const std::size_t> counts)
      : costs_(costs),
        types_(counts.size()),
        free_(counts.begin(), counts.end()),
        prices_(types_),
        switches_(types_ * types_),
        chosen_(costs.size() / types_) {}

  std::vector<std::optional<std::size_t>> assign() && {
    for (std::size_t route = 0; route < chosen_.size(); ++route) add(route);
    return std::move(chosen_);
  }

 private:
  /// What a route adds to the cost by changing its type, and that route.
  using Switch = std::pair<double, std::size_t>;
  using Switches = std::priority_queue<Switch, std::vector<Switch>, std::greater<>>;

  /// The shortest known path to a type, whose last step gives that type to `route`.
  struct Label {
    double distance = unlimited;
    std::size_t route = 0;
    bool is_final = false;
  };

  [[nodiscard]] double cost(std::size_t route, std::size_t type) const {
    return costs_[route * types_ + type];
  }

  void add(std::size_t route) {
    labels_.clear();
    for (std::size_t type = 0; type < types_; ++type)
      labels_.push_back({cost(route, type) + prices_[type], route});
    for (;;) {
      const auto nearest = std::ranges::min_element(
          labels_, {}, [](const Label& one) { return std::pair(one.is_final, one.distance); });
      if (nearest->is_final || nearest->distance == unlimited) return;
      const auto type = static_cast<std::size_t>(nearest - labels_.begin());
      if (free_[type] > 0) return hand_on(type);
      nearest->is_final = true;
      step_from(type);
    }
  }

  void step_from(std::size_t from) {
    for (std::size_t to = 0; to < types_; ++to) {
      Switches& switches = switches_[from * types_ + to];
      while (!switches.empty() && chosen_[switches.top().second] != from) switches.pop();
      if (switches.empty() || labels_[to].is_final) continue;
      const auto [extra, route] = switches.top();
      const double distance = labels_[from].distance + extra + prices_[to] - prices_[from];
      if (distance < labels_[to].distance) labels_[to] = {distance, route};
    }
  }

  /// Makes the changes on the path that ends at this free type.
  void hand_on(std::size_t last) {
    for (std::size_t type = 0; type < types_; ++type) {
      if (labels_[type].is_final) prices_[type] += labels_[last].distance - labels_[type].distance;
    }
    --free_[last];
    for (std::optional<std::size_t> type = last; type;) {
      const std::size_t route = labels_[*type].route;
      // A type that cannot run out is never asked to give a vehicle up.
      for (std::size_t to = 0; to < types_ && free_[*type] <= chosen_.size(); ++to) {
        if (to != *type && cost(route, to) < unlimited)
          switches_[*type * types_ + to].emplace(cost(route, to) - cost(route, *type), route);
      }
      std::swap(type, chosen_[route]);
    }
  }

  std::span<const double> costs_;
  std::size_t types_;
  std::vector<std::size_t> free_;
  std::vector<double> prices_;
  std::vector<Switches> switches_;  ///< From one type to another. Some entries are out of date.
  std::vector<Label> labels_;
  std::vector<std::optional<std::size_t>> chosen_;
};

}  // namespace

std::vector<std::optional<std::size_t>> assign_vehicles(std::span<const double> costs,
                                                        std::span<const std::size_t> counts) {
  return VehicleMarket(costs, counts).assign();
}

}  // namespace clrip
