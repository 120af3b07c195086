#include "engine/algorithms/exact/walk_bound.hpp"

#include "clrip/depot_rules.hpp"
#include "engine/model/nearest.hpp"

namespace clrip::exact {
namespace {

/// Each takes about three times as long as the one before.
constexpr std::array<WalkFineness, 5> walk_finenesses = {
    {{6, 2}, {13, 3}, {32, 3}, {48, 4}, {64, 5}}};
/// A quick round steps to so many near retailers, and along the steps that full rounds have used.
constexpr std::size_t near_steps = 12;

/// A round gains if it closes this share of the gap to the plan. After so many quick rounds without
/// a gain comes a full one, and after that fewer.
constexpr double least_gain = 0.02;
constexpr int patience = 5;
constexpr int patience_after_full_round = 2;
/// The ascent ends at a full round whose walks cost the bound less than this share of the gap.
constexpr double settled_share = 0.15;
constexpr int most_walk_rounds = 150;

constexpr std::size_t steps_a_walk_round = 200;
/// The master's stride, as a share of a retailer's cost. With too long a one, the prizes swing ever
/// further. So it shrinks after a round that loses, and grows after any other.
constexpr double first_walk_stride = 0.01;
constexpr double shortest_walk_stride = 0.001;
constexpr double longest_walk_stride = 0.05;
constexpr double stride_shrinkage = 0.5;
constexpr double stride_growth = 1.25;

NearRetailers find_near_retailers(const Instance& instance, const Distances& distances,
                                  const Stop& stop) {
  NearRetailers near;
  const NearestRetailers nearest(instance, distances);
  std::vector<SiteIndex> found(std::min(instance.retailers.size(), 1 + near_steps));
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
    std::vector<std::size_t>& own = near.nearest.emplace_back();
    if (stop.reached()) continue;
    nearest.find(i, found);
    own.assign(found.begin() + 1, found.end());
  }
  near.steps = near.nearest;
  return near;
}

}  // namespace

WalkBound::WalkBound(const Instance& instance, Pricing& routes, SearchResult plan, Stop& stop)
    : instance_(instance),
      routes_(routes),
      plan_(std::move(plan)),
      stop_(stop),
      planned_(routes.columns_as_driven(plan_.solution)),
      master_(instance, planned_, share_costs(instance, routes.distances(), planned_)),
      near_(find_near_retailers(instance, routes.distances(), stop)) {
  learn_steps(planned_);
}

bool WalkBound::refine() {
  if (refinements_ == walk_finenesses.size() || plan_.cost == 0 || stop_.reached()) return false;
  // The coarser walks were cheaper, and would hold the prizes down.
  if (refinements_ > 0) master_.replace_routes(planned_);
  WalkPricing walks(instance_, routes_, near_, plan_.solution, walk_finenesses.at(refinements_++));
  if (ascend_with(walks)) return true;
  refinements_ = walk_finenesses.size();
  return false;
}

/// Most rounds are quick, and only estimate the bound. A full one proves it: when that would halve
/// the gap, and when the estimates have stopped rising.
bool WalkBound::ascend_with(WalkPricing& walks) {
  const Decisions given = DepotRules(instance_).statuses();
  const double size = std::abs(plan_.cost);
  const auto gap_of = [&](double bound) {
    return std::clamp(plan_.cost - bound, 1e-4 * size, size);
  };
  double estimate = -unlimited;
  int rounds_left = patience;
  // Finer walks begin at prizes that are nearly right.
  double stride = refinements_ == 1 ? first_walk_stride : first_walk_stride / 4;
  double last = -unlimited;
  for (int round = 1; round <= most_walk_rounds; ++round) {
    const bool is_due = rounds_left == 0 || round == most_walk_rounds;
    const bool is_quick = !is_due && 2 * gap_of(estimate) >= gap_of(bound_);
    const Duals duals = master_.duals();
    const std::optional<WalkRound> found = walks.price(given, duals, is_quick, stop_);
    if (!found) return false;
    const double value = duals.bound(given) + found->least_total;
    const bool has_gained = value > estimate + least_gain * gap_of(estimate);
    if (is_quick) {
      // While the walks gain more than the whole gap, a full round would prove nothing new.
      const bool is_swinging = -found->least_total > gap_of(bound_);
      rounds_left = has_gained || is_swinging ? patience : rounds_left - 1;
      if (has_gained) estimate = value;
    } else {
      bound_ = std::max(bound_, value);
      if (is_due && !has_gained && -found->least_total < settled_share * gap_of(value)) break;
      learn_steps(found->columns);
      estimate = value;
      rounds_left = is_due ? patience_after_full_round : patience;
    }
    const bool has_overshot = value < last - least_gain * gap_of(last);
    stride = std::clamp(stride * (has_overshot ? stride_shrinkage : stride_growth),
                        shortest_walk_stride, longest_walk_stride);
    last = value;
    master_.add(found->columns);
    master_.improve(steps_a_walk_round,
                    stride * size / static_cast<double>(instance_.retailers.size()), stop_);
  }
  return true;
}

void WalkBound::learn_steps(std::span<const Column> walks) {
  for (const Column& walk : walks) {
    const std::vector<std::size_t>& stops = walk.route.retailers;
    for (std::size_t i = 1; i < stops.size(); ++i) {
      for (const auto& [from, to] : {std::pair(stops[i - 1], stops[i]), {stops[i], stops[i - 1]}}) {
        if (std::ranges::count(near_.steps[from], to) == 0) near_.steps[from].push_back(to);
      }
    }
  }
}

}  // namespace clrip::exact
