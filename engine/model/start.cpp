#include "engine/model/start.hpp"

#include <algorithm>
#include <map>

#include "engine/model/evaluate.hpp"
#include "engine/model/invariants.hpp"
#include "engine/model/reference_pricing.hpp"

namespace clrip {

Origins::Origins(const Instance& instance, const Start& start, std::size_t most_moved)
    : depots_(instance.retailers.size(), none),
      retailers_at_(instance.depots.size()),
      most_moved_(most_moved) {
  const auto note = [&](std::size_t retailer, std::size_t depot) {
    if (depots_[retailer] != none) return;
    depots_[retailer] = depot;
    ++served_;
    if (depot != gone) ++retailers_at_[depot];
  };
  for (const Route& route : start.solution.routes) {
    for (const std::size_t stop : route.retailers) note(stop, route.depot);
  }
  for (const std::size_t retailer : start.without_depot) note(retailer, gone);
}

std::size_t Origins::moved_on(const Route& route) const {
  return static_cast<std::size_t>(std::ranges::count_if(
      route.retailers, [&](std::size_t stop) { return is_moved(stop, route.depot); }));
}

std::size_t Origins::moved_in(const Solution& solution) const {
  std::size_t moved = 0;
  for (const Route& route : solution.routes) moved += moved_on(route);
  return moved;
}

std::size_t Origins::displaced_by(std::span<const std::size_t> open) const {
  std::size_t displaced = served_;
  for (const std::size_t depot : open) displaced -= retailers_at_[depot];
  return displaced;
}

std::optional<double> cost_in_use(const Instance& instance, const Start& start) {
  const Audit found = audit(instance, start.solution, start.vehicles);
  return found.breaches.empty() ? std::optional(found.evaluation.cost.total()) : std::nullopt;
}

std::vector<std::optional<std::size_t>> former_routes(const Instance& instance, const Start& start,
                                                      const Solution& solution) {
  std::map<std::pair<std::size_t, std::vector<std::size_t>>, std::size_t> known;
  for (std::size_t i = 0; i < start.solution.routes.size(); ++i) {
    const Route& route = start.solution.routes[i];
    if (!std::ranges::binary_search(start.gone.shortened, i))
      known[{route.depot, route.retailers}] = i;
  }
  std::vector<std::optional<std::size_t>> former;
  for (const Route& route : solution.routes) {
    const Route back{route.depot, {route.retailers.rbegin(), route.retailers.rend()}};
    auto found = known.find({route.depot, route.retailers});
    if (found == known.end() &&
        agree(summarise(instance, route).length, summarise(instance, back).length, 0))
      found = known.find({back.depot, back.retailers});
    former.push_back(found == known.end() ? std::nullopt : std::optional(found->second));
  }
  return former;
}

}  // namespace clrip
