#include "engine/algorithms/lns/term_rates.hpp"

#include <algorithm>
#include <cmath>

#include "clrip/depot_terms.hpp"

namespace clrip::lns {

std::vector<TermRates> rate_depot_terms(const Instance& instance) {
  std::vector<TermRates> rates(instance.depots.size());
  const DepotTerms depot_terms(instance);
  if (depot_terms.empty()) return rates;
  const std::size_t retailers = instance.retailers.size();
  const auto likely_open = static_cast<std::size_t>(
      std::ceil(std::sqrt(static_cast<double>(std::min(rates.size(), retailers)))));
  const auto one_in = [&](std::size_t step) {
    Served served;
    for (std::size_t i = 0; i < retailers; i += step) served = served + depot_terms.served_by(i);
    return served;
  };
  const Served usual = one_in(likely_open);
  const Served half = one_in(2 * likely_open);
  for (std::size_t depot = 0; depot < rates.size(); ++depot) {
    const double cost = depot_terms.cost_of(depot, usual);
    const double rise = std::max(cost - depot_terms.cost_of(depot, half), 0.0);
    // Under a steep rise, the line would pay for opening a depot that serves nobody.
    const double steepest =
        usual.demand > 0 ? (cost + instance.depots[depot].opening_cost) / usual.demand : 0;
    const double slope =
        usual.demand > half.demand ? std::min(rise / (usual.demand - half.demand), steepest) : 0;
    rates[depot] = {cost - slope * usual.demand, slope};
  }
  return rates;
}

}  // namespace clrip::lns
