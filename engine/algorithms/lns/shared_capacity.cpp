#include "engine/algorithms/lns/shared_capacity.hpp"

#include <algorithm>
#include <numeric>

#include "clrip/detail/limits.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/simd.hpp"

namespace clrip::lns {
namespace {

struct Gain {
  double amount = 0;
  double demand = 0;
};

/// The most that can be gained within the capacity, where a part of a demand brings that part of
/// its gain. The best gains for their demand are taken, and found as quickselect does.
double most_gain(std::span<Gain> gains, double capacity) {
  double gained = 0;
  while (!gains.empty()) {
    std::swap(gains[gains.size() / 2], gains.back());
    const Gain pivot = gains.back();
    Gain better;
    std::size_t count = 0;
    for (Gain& gain : gains.first(gains.size() - 1)) {
      const bool is_better = gain.amount * pivot.demand > pivot.amount * gain.demand;
      better.amount += static_cast<double>(is_better) * gain.amount;
      better.demand += static_cast<double>(is_better) * gain.demand;
      std::swap(gain, gains[count]);
      count += static_cast<std::size_t>(is_better);
    }
    if (better.demand > capacity) {
      gains = gains.first(count);
      continue;
    }
    gained += better.amount;
    capacity -= better.demand;
    if (pivot.demand > capacity) return gained + pivot.amount * capacity / pivot.demand;
    gained += pivot.amount;
    capacity -= pivot.demand;
    gains = gains.subspan(count, gains.size() - 1 - count);
  }
  return gained;
}

}  // namespace

SharedCapacity::SharedCapacity(const Instance& instance, std::vector<std::vector<double>> trips)
    : instance_(instance), trips_(std::move(trips)) {
  for (const Retailer& retailer : instance.retailers) demands_.push_back(retailer.demand);
  double total = 0;
  for (const std::vector<double>& costs : trips_)
    total = std::accumulate(costs.begin(), costs.end(), total);
  first_step_ = first_price_step * total / static_cast<double>(trips_.size()) /
                std::max(total_demand(instance), tiny);
}

SharedCapacity::Estimate SharedCapacity::least_cost(std::span<const std::size_t> depots,
                                                    double cutoff) const {
  std::vector<Market> markets(depots.size(), {.step = first_step_});
  std::vector<double> paid(demands_.size());
  std::vector<double> chosen(paid.size());
  Estimate best{-unlimited, paid};
  for (int change = 0; change < most_price_changes && best.cost <= cutoff; ++change) {
    best.steps += depots.size() * demands_.size();
    if (const double cost = serve_at_prices(depots, markets, paid, chosen); cost > best.cost) {
      best.cost = cost;
      best.paid.swap(paid);
    }
    bool is_settled = true;
    for (std::size_t i = 0; i < depots.size(); ++i) {
      Market& market = markets[i];
      const double excess = market.load - working_limit(instance_.depots[depots[i]].capacity);
      if (excess <= 0 && market.price == 0) {
        market.balance = Balance::even;
        continue;
      }
      is_settled = false;
      if (market.balance != Balance::even) {
        const bool keeps_direction = (excess > 0) == (market.balance == Balance::too_much);
        market.step *= keeps_direction ? price_step_growth : price_step_shrinkage;
      }
      market.price = std::max(0.0, market.price + (excess > 0 ? market.step : -market.step));
      const Balance if_uneven = excess > 0 ? Balance::too_much : Balance::too_little;
      market.balance = excess == 0 ? Balance::even : if_uneven;
    }
    if (is_settled) break;
  }
  return best;
}

SetBound SharedCapacity::bound_from(std::span<const double> paid) const {
  SetBound bound{std::accumulate(paid.begin(), paid.end(), 0.0), {}};
  std::vector<Gain> gains(paid.size());
  for (std::size_t depot = 0; depot < trips_.size(); ++depot) {
    std::size_t count = 0;
    for (std::size_t retailer = 0; retailer < paid.size(); ++retailer) {
      gains[count] = {paid[retailer] - trips_[depot][retailer], demands_[retailer]};
      count += static_cast<std::size_t>(gains[count].amount > 0);
    }
    bound.savings.push_back(
        most_gain(std::span(gains).first(count), working_limit(instance_.depots[depot].capacity)));
  }
  return bound;
}

double SharedCapacity::serve_at_prices(std::span<const std::size_t> depots,
                                       std::span<Market> markets, std::span<double> paid,
                                       std::span<double> chosen) const {
  std::ranges::fill(paid, unlimited);
  double bound = 0;
  for (std::size_t i = 0; i < depots.size(); ++i) {
    const double price = markets[i].price;
    if (price > 0) bound -= price * instance_.depots[depots[i]].capacity;
    markets[i].load = 0;
    // The positions in the set are doubles, so that the loop is vectorised.
    vectorised([price, position = static_cast<double>(i), count = demands_.size(),
                trips = trips_[depots[i]].data(), demands = demands_.data(), cheapest = paid.data(),
                positions = chosen.data()] {
#pragma omp simd
      for (std::size_t retailer = 0; retailer < count; ++retailer) {
        const double cost = trips[retailer] + price * demands[retailer];
        const double so_far = cheapest[retailer];
        const double depot_so_far = positions[retailer];
        positions[retailer] = cost < so_far ? position : depot_so_far;
        cheapest[retailer] = cost < so_far ? cost : so_far;
      }
    });
  }
  for (std::size_t retailer = 0; retailer < demands_.size(); ++retailer) {
    bound += paid[retailer];
    markets[static_cast<std::size_t>(static_cast<int>(chosen[retailer]))].load +=
        demands_[retailer];
  }
  return bound;
}

}  // namespace clrip::lns
