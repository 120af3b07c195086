#pragma once

#include <algorithm>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/search_pricer.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {

/// Gives a route which is too long a very high cost in place of an infinite one. A search can then
/// hold such a route, as it must after a change of depots, and is drawn to shorten it. `can_drive`
/// still refuses the route, so a solution that has one does not count.
template <SearchPricer Pricer>
class LenientPricer : public Pricer {
 public:
  using Load = typename Pricer::Load;

  LenientPricer(const Pricer& pricer, const Instance& instance) : Pricer(pricer) {
    Load all = pricer.load_of(instance.retailers.front());
    all.demand = total_demand(instance);
    fine_ = fine_in_dearest_routes * std::max(1.0, pricer.dearest_full_route(all));
  }

  [[nodiscard]] double cost(const Load& load, double length) const {
    const double own = Pricer::cost(load, length);
    return own < unlimited ? own : fine(load.demand, Pricer::reach_used(load, length));
  }

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const {
    for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
  }

  [[nodiscard]] double floor(double demand, double length) const {
    const double own = Pricer::floor(demand, length);
    return own < unlimited ? own : fine(demand, length);
  }

 private:
  [[nodiscard]] double fine(double demand, double length) const {
    const double longest = Pricer::reach_with(demand);
    return fine_ * (longest > 0 ? length / longest : 1);
  }

  double fine_ = 0;
};

/// A pricer that gives a finite cost to a route of any length.
template <SearchPricer Pricer>
auto lenient(const Pricer& pricer, [[maybe_unused]] const Instance& instance) {
  if constexpr (Pricer::refuses_long_routes) {
    return LenientPricer<Pricer>(pricer, instance);
  } else {
    return pricer;
  }
}

}  // namespace clrip::lns
