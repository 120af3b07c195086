#include "engine/algorithms/exact/column_generation.hpp"

namespace clrip::exact {
namespace {

constexpr std::uint64_t first_path_limit = 50;

}  // namespace

Relaxation generate_columns(Master& master, Pricing& pricing, const Decisions& decisions,
                            double cutoff, const Stop& stop, const BetweenRounds& between_rounds) {
  Relaxation best;
  // Early duals are erratic and make a full search slow. So the search first gets a small limit on
  // its paths, and the limit grows only when it finds no new route.
  std::uint64_t most_paths = first_path_limit;
  while (!stop.reached()) {
    master.solve(decisions);
    if (stop.reached()) break;
    Duals duals = master.duals();
    const PricingRound round = pricing.price(decisions, duals, most_paths);
    duals.constant += round.least_total;
    const double bound = duals.bound(decisions);
    if (bound > best.bound) best = {std::move(duals), bound};
    if (best.bound < cutoff && master.add(round.columns) > 0) continue;
    best.is_solved = best.bound >= cutoff || round.is_complete();
    if (best.is_solved || !raise_path_limit(most_paths)) break;
    between_rounds(best.bound, most_paths);
  }
  return best;
}

}  // namespace clrip::exact
