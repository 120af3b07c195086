#include "engine/algorithms/lns/penalties.hpp"

#include <cmath>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/support/portable_math.hpp"

namespace clrip::lns {

void adjust_penalties(DepotLedger& ledger, std::span<const std::size_t> depots,
                      double first_penalty, Round round) {
  // With the root, a short cooling still has time to become feasible, and a long one is not shaken
  // by its penalties.
  const double change =
      round.is_urgent ? urgent_change : std::min(urgent_change, std::sqrt(round.pace));
  const double share =
      geometrically_between(first_overloaded_share, last_overloaded_share, round.progress);
  for (const std::size_t depot : depots) {
    const double factor = 1 + change * ((ledger.excess(depot) > 0 ? 1 : 0) - share);
    ledger.set_penalty(
        depot, std::clamp(ledger.terms(depot).penalty * factor, least_penalty * first_penalty,
                          greatest_penalty * first_penalty));
  }
}

}  // namespace clrip::lns
