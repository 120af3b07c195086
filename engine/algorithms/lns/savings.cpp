#include "engine/algorithms/lns/savings.hpp"

#include <algorithm>
#include <numeric>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/search_pricer.hpp"

namespace clrip::lns {
namespace {

/// A link from one retailer straight to another.
struct Saving {
  float merit = 0;
  SiteIndex from = 0;
  SiteIndex to = 0;

  auto operator<=>(const Saving&) const = default;
};

/// The routes so far. Each goes by the number of the retailer that it began with.
class Pieces {
 public:
  Pieces(const Distances& distances, std::span<const std::size_t> homes)
      : distances_(distances), piece_of_(homes.size()) {
    std::iota(piece_of_.begin(), piece_of_.end(), 0U);
    for (const std::size_t& stop : piece_of_) {
      routes_.push_back({homes[stop], {stop}});
      lengths_.push_back(distances.depot_legs(homes[stop], {&stop, 1}));
    }
  }

  [[nodiscard]] std::size_t of(std::size_t retailer) const { return piece_of_[retailer]; }
  [[nodiscard]] double length(std::size_t piece) const { return lengths_[piece]; }

  [[nodiscard]] double saving(std::size_t from, std::size_t to) const {
    const std::size_t home = distances_.depot_node(routes_[of(from)].depot);
    return distances_(from, home) + distances_(home, to) - distances_(from, to);
  }

  /// The saving, changed so that it favours narrow routes.
  [[nodiscard]] double merit(std::size_t from, std::size_t to) const {
    const std::size_t home = distances_.depot_node(routes_[of(from)].depot);
    const double back = distances_(from, home);
    const double out = distances_(home, to);
    return back + out -
           weight_of_a_link *
               (distances_(from, to) - free_share_of_progress * std::abs(back - out));
  }

  /// Whether one route can end at `from`, and another start at `to`.
  [[nodiscard]] bool can_join(std::size_t from, std::size_t to) const {
    const std::vector<std::size_t>& first = routes_[of(from)].retailers;
    const std::vector<std::size_t>& second = routes_[of(to)].retailers;
    const bool may_turn = distances_.is_symmetric();
    return of(from) != of(to) && (first.back() == from || (may_turn && first.front() == from)) &&
           (second.front() == to || (may_turn && second.back() == to));
  }

  /// The joined route has the number of the first.
  void join(std::size_t from, std::size_t to) {
    lengths_[of(from)] += lengths_[of(to)] - saving(from, to);
    std::vector<std::size_t>& first = routes_[of(from)].retailers;
    std::vector<std::size_t> second = std::exchange(routes_[of(to)].retailers, {});
    if (first.back() != from) std::ranges::reverse(first);
    if (second.front() != to) std::ranges::reverse(second);
    for (const std::size_t stop : second) piece_of_[first.emplace_back(stop)] = of(from);
  }

  Solution solution() && {
    std::erase_if(routes_, [](const Route& route) { return route.retailers.empty(); });
    return {std::move(routes_)};
  }

 private:
  const Distances& distances_;
  std::vector<std::size_t> piece_of_;
  std::vector<Route> routes_;
  std::vector<double> lengths_;
};

}  // namespace

Solution join_by_savings(const Instance& instance, const Distances& distances,
                         const Neighbours& neighbours, std::span<const std::size_t> homes,
                         const Stop& stop) {
  Pieces pieces(distances, homes);
  std::vector<Saving> savings;
  for (std::size_t from = 0; from < homes.size() && !stop.reached(); ++from) {
    for (const SiteIndex to : neighbours.of(from).subspan(1)) {
      if (homes[to] == homes[from] && (to > from || !distances.is_symmetric()))
        savings.push_back(
            {static_cast<float>(pieces.merit(from, to)), static_cast<SiteIndex>(from), to});
    }
  }
  if (stop.reached()) savings.clear();
  std::ranges::sort(savings, std::greater());

  with_pricer(instance.model, [&](const SearchPricer auto& pricer) {
    auto loads = loads_of(pricer, instance);
    for (const auto& [merit, from, to] : savings) {
      if (!pieces.can_join(from, to)) continue;
      const std::size_t first = pieces.of(from);
      const std::size_t second = pieces.of(to);
      const auto load = loads[first] + loads[second];
      const double length = pieces.length(first) + pieces.length(second) - pieces.saving(from, to);
      if (!pricer.can_drive(load.demand, length) ||
          pricer.cost(load, length) >= pricer.cost(loads[first], pieces.length(first)) +
                                           pricer.cost(loads[second], pieces.length(second)))
        continue;
      pieces.join(from, to);
      loads[first] = load;
    }
  });
  return std::move(pieces).solution();
}

}  // namespace clrip::lns
