#include "engine/algorithms/lns/set_walk.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace clrip::lns {
namespace {

constexpr std::size_t kept_sets = 200;
constexpr std::size_t most_closed = 3;
/// A walk has so many steps for each depot, and there are up to so many walks.
constexpr std::size_t steps_a_depot = 300;
constexpr std::size_t most_walks = 12;
/// A walk first accepts a set that is up to this share dearer, and at its end none that is dearer.
constexpr double first_tolerance = 0.04;
/// Sets within this share of the best are rated in full, even where the walk refuses them.
constexpr double interest = 0.015;

/// Closes some depots, opens others, and then closes any that the demand can do without.
DepotSet changed(const DepotSets& sets, DepotSet open, std::vector<std::size_t>& all,
                 Random& random) {
  random.shuffle(std::span(all));
  random.shuffle(std::span(open));
  const DepotSet before = open;
  const std::size_t closed = std::min(random.below(most_closed + 1), open.size());
  open.resize(open.size() - closed);
  bool wants_one_more = closed == 0 || open.empty() || random.chance(0.5);
  for (const std::size_t depot : all) {
    if (!wants_one_more && sets.suffices(open)) break;
    if (std::ranges::count(before, depot) > 0) continue;
    open.push_back(depot);
    wants_one_more = false;
  }
  const bool is_trimmed = random.chance(0.5);
  for (std::size_t i = before.size() - closed; is_trimmed && i-- > 0 && open.size() > 1;) {
    DepotSet without = open;
    without.erase(without.begin() + static_cast<std::ptrdiff_t>(i));
    if (sets.suffices(without)) open = std::move(without);
  }
  std::ranges::sort(open);
  return open;
}

}  // namespace

std::vector<RatedSet> walk_over_sets(DepotSets& sets, std::size_t depot_count,
                                     const DepotSet& start, const Budget& budget, double until,
                                     Random& random) {
  std::vector<std::size_t> all(depot_count);
  std::iota(all.begin(), all.end(), 0U);
  RatedSet current{sets.estimate(start), start};
  std::set<RatedSet> best = {current};
  const std::size_t steps = steps_a_depot * depot_count;
  for (std::size_t step = 0; step < most_walks * steps && budget.used_with(sets.steps()) < until;
       ++step) {
    DepotSet next = changed(sets, current.depots, all, random);
    if (next.empty() || !sets.suffices(next) || !sets.is_affordable(next)) continue;
    const double heat = 1 - static_cast<double>(step % steps) / static_cast<double>(steps);
    const double acceptable =
        current.estimate * (1 + first_tolerance * heat * heat * random.unit());
    const double worth_keeping =
        std::min(best.begin()->estimate * (1 + interest),
                 best.size() < kept_sets ? unlimited : best.rbegin()->estimate);
    const double cutoff = std::max(acceptable, worth_keeping);
    RatedSet rated{sets.estimate(next, cutoff), std::move(next)};
    if (rated.estimate > cutoff) continue;
    best.insert(rated);
    if (best.size() > kept_sets) best.erase(std::prev(best.end()));
    if (rated.estimate <= acceptable) current = std::move(rated);
  }
  return {best.begin(), best.end()};
}

}  // namespace clrip::lns
