#include "engine/algorithms/exact/walk_reserve.hpp"

namespace clrip::exact {
namespace {

/// One sign that the search is slow is enough. Walks are then refined until some bound is within
/// the gap, which is a share of the best cost.
struct Slowness {
  double stops = 0;         ///< Of a route of the first plan, on average.
  std::uint64_t paths = 0;  ///< That the search needs from each retailer.
  int rounds_behind = 0;
  double gap = 0;
};

constexpr Slowness slow = {5, 700, 1, 0.05};
constexpr Slowness very_slow = {11, 2800, 10, 0.02};
/// This counts only while the search is behind the walks.
constexpr Slowness hopeless = {unlimited, 150'000, 60, 0};

}  // namespace

WalkReserve::WalkReserve(const Instance& instance, Pricing& routes, const SearchResult& best,
                         Stop& stop, std::function<void()> between_ascents)
    : instance_(instance),
      routes_(routes),
      best_(best),
      stop_(stop),
      between_ascents_(std::move(between_ascents)) {}

void WalkReserve::begin(double own_bound, double stops) {
  for (const Slowness& slowness : {slow, very_slow}) {
    if (stops > slowness.stops) refine_until(slowness.gap, own_bound);
  }
}

void WalkReserve::keep_up(double own_bound, std::uint64_t most_paths) {
  const bool is_behind = own_bound < bound();
  rounds_behind_ += is_behind ? 1 : 0;
  for (const Slowness& slowness : {slow, very_slow, hopeless}) {
    if ((most_paths >= slowness.paths || rounds_behind_ >= slowness.rounds_behind) &&
        (is_behind || slowness.gap > 0))
      refine_until(slowness.gap, own_bound);
  }
}

void WalkReserve::refine_until(double gap, double own_bound) {
  while (!best_.solution.routes.empty() && !stop_.reached() &&
         best_.cost - std::max(own_bound, bound()) > gap * std::abs(best_.cost)) {
    if (!walks_) walks_.emplace(instance_, routes_, best_, stop_);
    if (!walks_->refine()) return;
    between_ascents_();
  }
}

}  // namespace clrip::exact
