#include "engine/algorithms/exact/reach_bound.hpp"

#include <algorithm>
#include <span>

#include "engine/algorithms/exact/duals.hpp"

namespace clrip::exact {

void ReachBound::narrow(const Path& path, double threshold, std::vector<Option>& options) {
  if (bound_each_rate(path, options) >= threshold) return options.clear();
  for (Option& option : options) {
    // A completion that includes this retailer is at least as long as the detour to it. The least
    // bound from that rate up is either at that very rate, which we reach by climbing from the step
    // below it, or at one of the steps above. The steps count only gains, so if the retailer makes
    // a loss even at its least rate, we add that loss.
    const auto above = std::ranges::upper_bound(steps_.begin() + 1, steps_.end(), option.least_rate,
                                                {}, &Step::rate);
    const double at_its_rate = above[-1].bound + (option.least_rate - above[-1].rate) * path.demand;
    option.bound =
        std::min(at_its_rate, above == steps_.end() ? unlimited : above->bound_from_here) +
        option.demand * std::max(0.0, option.least_rate - option.worth);
  }
  std::erase_if(options, [&](const Option& option) { return option.bound >= threshold; });
}

/// Bounds the reduced cost of the path's completions as a function of their final rate. Leaves that
/// function in `steps_`, and returns its minimum.
///
/// Suppose that the route ends at rate r. The path's own demand then pays `(r - rate) * demand` on
/// top of `base`. In return, the route can reach the retailers whose `least_rate` is at most r, and
/// at best it takes all of those whose `worth` is above r. For example, a retailer with least rate
/// 2 and worth 5 gains nothing below r = 2, gains 3 for each unit of demand at r = 2, and gains
/// less and less until r = 5.
///
/// So the bound rises with r, except that it drops where a retailer comes into reach. Its minimum
/// is therefore at the path's own rate or at one of those drops. One sweep visits them in rising
/// order, and keeps running sums over the retailers that gain.
double ReachBound::bound_each_rate(const Path& path, const std::vector<Option>& options) {
  steps_.assign(1, {path.rate, nullptr, path.base});
  for (const Option& option : options) {
    if (option.least_rate < option.worth) steps_.push_back({option.least_rate, &option});
  }
  std::ranges::sort(steps_.begin() + 1, steps_.end(), {},
                    [](const Step& step) { return std::pair(step.rate, step.joining); });
  double prizes = 0;
  double demands = 0;
  double best_worth = 0;
  // A large demand that has left the running sums leaves its rounding behind, for small ones to
  // drown in. So the sum of the demands is kept low by more than that.
  const double kept_low = 1 + rounding_of_sum(1, 2 * options.size());
  auto leaving = options.begin();
  for (Step& step : std::span(steps_).subspan(1)) {
    prizes += step.joining->worth * step.joining->demand;
    demands += step.joining->demand;
    best_worth = std::max(best_worth, step.joining->worth);
    // Take out the retailers that no longer gain at this rate. The loop cannot run off the end,
    // because the joining retailer's worth is above the rate.
    for (; leaving->worth < step.rate; ++leaving) {
      if (leaving->least_rate >= leaving->worth) continue;
      prizes -= leaving->worth * leaving->demand;
      demands -= kept_low * leaving->demand;
    }
    // The route has only so much room, and no unit of it gains more than the best worth allows.
    const double gain =
        std::min(prizes - step.rate * demands, path.room * (best_worth - step.rate));
    step.bound = path.base + (step.rate - path.rate) * path.demand - gain;
  }
  double least = unlimited;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step)
    step->bound_from_here = least = std::min(least, step->bound);
  return least;
}

}  // namespace clrip::exact
