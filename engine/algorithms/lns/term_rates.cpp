#include "engine/algorithms/lns/term_rates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "clrip/depot_terms.hpp"
#include "clrip/random.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"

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

std::shared_ptr<const Instance> with_limits_as_capacities(const Instance& instance) {
  const DepotTerms depot_terms(instance);
  if (depot_terms.empty() || !limits_terms(instance) ||
      instance.retailers.size() < least_retailers_for_a_mix)
    return nullptr;
  std::vector<std::size_t> mix(instance.retailers.size());
  std::iota(mix.begin(), mix.end(), 0U);
  Random(0).shuffle(std::span(mix));
  const auto is_refused = [&](std::size_t depot, std::size_t count) {
    return depot_terms.cost(depot, std::span(mix).first(count)) == unlimited;
  };
  auto narrowed = std::make_shared<Instance>(instance);
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
    if (!is_refused(depot, mix.size())) continue;
    std::size_t refused = mix.size();
    for (std::size_t allowed = 0; allowed + 1 < refused;) {
      const std::size_t middle = (allowed + refused) / 2;
      (is_refused(depot, middle) ? refused : allowed) = middle;
    }
    // A capacity that is too small would hide sets of depots, so this one errs on the large side.
    double& capacity = narrowed->depots[depot].capacity;
    capacity = std::min(capacity, depot_terms.served_by(std::span(mix).first(refused)).demand);
  }
  return has_depot_capacities(*narrowed) && suits_heuristics(*narrowed) ? narrowed : nullptr;
}

}  // namespace clrip::lns
