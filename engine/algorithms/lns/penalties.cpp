#include "engine/algorithms/lns/penalties.hpp"

#include <algorithm>
#include <cmath>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/support/portable_math.hpp"

namespace clrip::lns {

// With the root, a short cooling still has time to become feasible, and a long one is not shaken by
// its penalties.
PenaltyRule::PenaltyRule(Round round)
    : change_(round.is_urgent ? urgent_change : std::min(urgent_change, std::sqrt(round.pace))),
      share_(geometrically_between(first_overloaded_share, last_overloaded_share, round.progress)) {
}

double PenaltyRule::next(double penalty, bool is_broken, double first) const {
  const double factor = 1 + change_ * ((is_broken ? 1 : 0) - share_);
  return std::clamp(penalty * factor, least_penalty * first, greatest_penalty * first);
}

}  // namespace clrip::lns
