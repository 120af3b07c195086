#include "engine/algorithms/lns/depot_moves.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/validation.hpp"

namespace clrip::lns {
namespace {

class MoveRater {
 public:
  MoveRater(const DepotSets& sets, const Solution& plan)
      : sets_(sets),
        instance_(sets.instance()),
        open_(depots_of(plan)),
        homes_(homes_in(plan, instance_.retailers.size())),
        swaps_(instance_.depots.size()) {
    double room = 0;
    for (const std::size_t depot : open_) room += instance_.depots[depot].capacity;
    freedom_ = std::clamp(room / (total_demand(instance_) + tiny) - 1, 0.0, 1.0);
  }

  std::vector<RatedMove> rate(const Stop& stop) {
    std::vector<double> losses(instance_.depots.size());
    for (std::size_t i = 0; i < homes_.size(); ++i) {
      if (i % moves_a_round == 0 && stop.reached()) return {};
      own_.push_back(cost_from(homes_[i], i));
      double next = unlimited;
      for (const std::size_t depot : open_)
        next = depot == homes_[i] ? next : std::min(next, cost_from(depot, i));
      next_.push_back(next);
      losses[homes_[i]] += std::max(next - own_.back(), 0.0);
    }
    std::vector<RatedMove> moves;
    for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
      if (stop.reached()) return {};
      if (!std::ranges::binary_search(open_, depot) && sets_.rules().is_usable(depot))
        moves.push_back(rate_opening(depot));
    }
    for (const std::size_t depot : open_) {
      if (instance_.depots[depot].status == DepotStatus::open) continue;
      moves.insert(moves.end(), swaps_[depot].begin(), swaps_[depot].end());
      if (open_.size() == 1) continue;
      const double loss = losses[depot] / std::max(std::sqrt(freedom_), least_freedom);
      moves.push_back({first_trust * loss - fixed_cost(depot), {depot, std::nullopt}});
    }
    return moves;
  }

 private:
  [[nodiscard]] double cost_from(std::size_t depot, std::size_t retailer) const {
    return sets_.unit_cost(depot, retailer) * instance_.retailers[retailer].demand;
  }

  [[nodiscard]] double fixed_cost(std::size_t depot) const {
    return instance_.depots[depot].opening_cost + sets_.term_rates(depot).fixed;
  }

  /// Also rates its swap for each open depot. Where the depots are full, it takes over just the
  /// retailers of that one. Where they have room, each retailer goes to the nearest.
  RatedMove rate_opening(std::size_t opened) {
    std::vector<double> if_full(instance_.depots.size());
    std::vector<double> if_free(instance_.depots.size());
    double gain = 0;
    double wanted = 0;
    for (std::size_t i = 0; i < homes_.size(); ++i) {
      const double cost = cost_from(opened, i);
      if_full[homes_[i]] += cost - own_[i];
      if_free[homes_[i]] += std::max(std::min(cost, next_[i]) - own_[i], 0.0);
      gain += std::max(own_[i] - cost, 0.0);
      wanted += cost < own_[i] ? instance_.retailers[i].demand : 0;
    }
    gain *= std::min(1.0, instance_.depots[opened].capacity / (wanted + tiny));
    for (const std::size_t closed : open_) {
      const double carrying =
          (1 - freedom_) * if_full[closed] + freedom_ * (if_free[closed] - gain);
      const RatedMove swap{first_trust * carrying + fixed_cost(opened) - fixed_cost(closed),
                           {closed, opened}};
      std::vector<RatedMove>& best = swaps_[closed];
      best.insert(std::ranges::upper_bound(best, swap), swap);
      if (best.size() > swaps_a_depot) best.pop_back();
    }
    return {fixed_cost(opened) - first_trust * gain, {std::nullopt, opened}};
  }

  const DepotSets& sets_;
  const Instance& instance_;
  DepotSet open_;
  std::vector<std::size_t> homes_;
  double freedom_ = 1;        ///< The open depots' spare room, as a share of the demand, up to 1.
  std::vector<double> own_;   ///< What each retailer costs from its depot.
  std::vector<double> next_;  ///< And from the cheapest other one that is open.
  std::vector<std::vector<RatedMove>> swaps_;  ///< The best of each open depot.
};

}  // namespace

std::vector<std::size_t> homes_in(const Solution& solution, std::size_t retailers) {
  std::vector<std::size_t> homes(retailers);
  for (const auto& [depot, stops] : solution.routes) {
    for (const std::size_t stop : stops) homes[stop] = depot;
  }
  return homes;
}

std::vector<RatedMove> rate_moves(const DepotSets& sets, const Solution& plan, const Stop& stop) {
  return MoveRater(sets, plan).rate(stop);
}

}  // namespace clrip::lns
