#include "engine/algorithms/lns/shared_capacity.hpp"

#include <algorithm>
#include <numeric>

#include "engine/model/limits.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/simd.hpp"

namespace clrip::lns {
namespace {

constexpr int most_price_changes = 40;
/// A price's first step is this share of the mean cost of serving a unit of demand.
constexpr double first_step_share = 0.05;
/// A step grows while the price keeps its direction, and shrinks when it turns.
constexpr double step_growth = 1.3;
constexpr double step_shrinkage = 0.5;

}  // namespace

SharedCapacity::SharedCapacity(const Instance& instance, std::vector<std::vector<double>> trips)
    : instance_(instance),
      trips_(std::move(trips)),
      cheapest_(instance.retailers.size()),
      chosen_(cheapest_.size()) {
  for (const Retailer& retailer : instance.retailers) demands_.push_back(retailer.demand);
  double total = 0;
  for (const std::vector<double>& costs : trips_)
    total = std::accumulate(costs.begin(), costs.end(), total);
  first_step_ = first_step_share * total / static_cast<double>(trips_.size()) /
                std::max(total_demand(instance), 1e-100);
}

double SharedCapacity::least_cost(std::span<const std::size_t> depots, double cutoff) {
  markets_.assign(depots.size(), {.step = first_step_});
  double best = 0;
  for (int change = 0; change < most_price_changes && best <= cutoff; ++change) {
    best = std::max(best, serve_at_prices(depots));
    bool is_settled = true;
    for (std::size_t i = 0; i < depots.size(); ++i) {
      Market& market = markets_[i];
      const double excess = loads_[i] - working_limit(instance_.depots[depots[i]].capacity);
      if (excess <= 0 && market.price == 0) {
        market.excess = 0;
        continue;
      }
      is_settled = false;
      if (market.excess != 0)
        market.step *= (excess > 0) == (market.excess > 0) ? step_growth : step_shrinkage;
      market.price = std::max(0.0, market.price + (excess > 0 ? market.step : -market.step));
      market.excess = excess;
    }
    if (is_settled) break;
  }
  return best;
}

double SharedCapacity::serve_at_prices(std::span<const std::size_t> depots) {
  std::ranges::fill(cheapest_, unlimited);
  double bound = 0;
  for (std::size_t i = 0; i < depots.size(); ++i) {
    const double price = markets_[i].price;
    if (price > 0) bound -= price * instance_.depots[depots[i]].capacity;
    vectorised([price, position = static_cast<double>(i), count = demands_.size(),
                trips = trips_[depots[i]].data(), demands = demands_.data(),
                cheapest = cheapest_.data(), chosen = chosen_.data()] {
#pragma omp simd
      for (std::size_t retailer = 0; retailer < count; ++retailer) {
        const double cost = trips[retailer] + price * demands[retailer];
        const double so_far = cheapest[retailer];
        const double depot_so_far = chosen[retailer];
        chosen[retailer] = cost < so_far ? position : depot_so_far;
        cheapest[retailer] = cost < so_far ? cost : so_far;
      }
    });
  }
  loads_.assign(depots.size(), 0);
  for (std::size_t retailer = 0; retailer < demands_.size(); ++retailer) {
    bound += cheapest_[retailer];
    loads_[static_cast<std::size_t>(chosen_[retailer])] += demands_[retailer];
  }
  steps_ += static_cast<double>(depots.size() * demands_.size());
  return bound;
}

}  // namespace clrip::lns
