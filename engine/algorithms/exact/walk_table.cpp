#include "engine/algorithms/exact/walk_table.hpp"

#include <algorithm>

#include "engine/model/linear_floors.hpp"
#include "engine/support/simd.hpp"

namespace clrip::exact {

template <std::size_t Lanes>
void WalkTable<Lanes>::lay_out(std::vector<std::vector<std::size_t>> neighbours,
                               std::size_t most_neighbours) {
  masks_ = std::size_t{1} << most_neighbours;
  exits_.resize(neighbours.size());
  for (Exits& exits : exits_) {
    exits.far.clear();
    exits.near.clear();
    exits.masks_after.clear();
  }
  memory_.set_neighbours(std::move(neighbours));
}

template <std::size_t Lanes>
void WalkTable<Lanes>::add_step(std::size_t from, std::size_t to, float length, float gain) {
  Exits& exits = exits_[from];
  const bool is_near = memory_.matters(from, to);
  (is_near ? exits.near : exits.far).push_back({static_cast<std::uint32_t>(to), length, gain});
  if (!is_near) return;
  exits.masks_after.resize(exits.near.size() * masks_);
  memory_.step(from, to, std::span(exits.masks_after).last(masks_));
}

template <std::size_t Lanes>
void WalkTable<Lanes>::spread_far_steps() {
  constexpr std::size_t least_steps = 32;
  for (Exits& exits : exits_) {
    exits.far_costs.clear();
    if (Lanes > 1 || exits.far.size() < std::max(least_steps, exits_.size() / 8)) continue;
    exits.far_costs.assign(exits_.size(), never);
    for (const Arc& arc : exits.far)
      exits.far_costs[arc.to] = prices_.per_length.lanes[0] * arc.length - arc.gain;
  }
}

/// Fills the entries of all masks for one place and load, from those of higher loads.
template <std::size_t Lanes>
void WalkTable<Lanes>::fill_entries(std::size_t units, std::size_t place, const Entry& going_home) {
  vectorised([&] {
    const auto lower = [](Entry& least, const Entry& first, const Entry& second) {
#pragma omp simd
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        const float sum = first.lanes[lane] + second.lanes[lane];
        least.lanes[lane] = sum < least.lanes[lane] ? sum : least.lanes[lane];
      }
    };
    const auto cost_of_step = [per_length = prices_.per_length](const Arc& arc) {
      Entry cost;
#pragma omp simd
      for (std::size_t lane = 0; lane < Lanes; ++lane)
        cost.lanes[lane] = per_length.lanes[lane] * arc.length - arc.gain;
      return cost;
    };
    const Exits& exits = exits_[place];
    Entry least = going_home;
    if (Lanes == 1 && !exits.far_costs.empty()) {
      float lowest = least.lanes[0];
#pragma omp simd reduction(min : lowest)
      for (std::size_t to = 0; to < exits.far_costs.size(); ++to) {
        const float sum = exits.far_costs[to] + arrivals_[to].lanes[0];
        lowest = sum < lowest ? sum : lowest;
      }
      least.lanes[0] = lowest;
    } else {
      for (const Arc& arc : exits.far) lower(least, cost_of_step(arc), arrivals_[arc.to]);
    }
    const std::size_t masks = masks_;
    Entry* const own = &entries_[index_of(units, place)];
    std::fill_n(own, masks, least);
    for (std::size_t i = 0; i < exits.near.size(); ++i) {
      const Arc& arc = exits.near[i];
      if (units + prices_.units[arc.to] > top_) continue;
      Entry step;
      step.lanes.fill(never);
      lower(step, cost_of_step(arc), prices_.visits[arc.to]);
      const Entry* const onward = &entries_[index_of(units + prices_.units[arc.to], arc.to)];
      const std::uint8_t* const after = &exits.masks_after[i * masks];
      for (std::size_t mask = 0; mask < masks; ++mask) {
        if (after[mask] != WalkMemory::forbidden) lower(own[mask], step, onward[after[mask]]);
      }
    }
  });
}

template <std::size_t Lanes>
bool WalkTable<Lanes>::fill(Prices prices, std::size_t top, const GoingHome& going_home,
                            const Stop& stop) {
  prices_ = std::move(prices);
  top_ = top;
  spread_far_steps();
  const std::size_t places = exits_.size();
  entries_.resize(std::max(entries_.size(), index_of(top + 1, 0)));
  unremembered_.resize((top + 1) * places);
  arrivals_.resize(places);
  for (std::size_t units = top + 1; units-- > 0;) {
    if (stop.reached()) return false;
    for (std::size_t to = 0; to < places; ++to) {
      arrivals_[to].lanes.fill(never);
      if (units + prices_.units[to] > top) continue;
      const Entry& onward = at(units + prices_.units[to], to, 0);
      for (std::size_t lane = 0; lane < Lanes; ++lane)
        arrivals_[to].lanes[lane] = prices_.visits[to].lanes[lane] + onward.lanes[lane];
    }
    for (std::size_t place = 0; place < places; ++place) {
      const std::optional<Entry> home = going_home(units, place);
      if (!home) continue;
      fill_entries(units, place, *home);
      unremembered_[units * places + place] = entries_[index_of(units, place)];
    }
  }
  return true;
}

template <std::size_t Lanes>
std::vector<std::size_t> WalkTable<Lanes>::trace(std::size_t units, std::size_t place,
                                                 std::size_t lane) const {
  std::vector<std::size_t> places = {place};
  for (std::size_t mask = 0; units < top_; units += prices_.units[places.back()]) {
    const Exits& exits = exits_[places.back()];
    float least = never;
    std::size_t next = 0;
    std::size_t next_mask = 0;
    const auto weigh = [&](const Arc& arc, std::size_t after) {
      if (after == WalkMemory::forbidden || units + prices_.units[arc.to] > top_) return;
      const float cost = prices_.per_length.lanes[lane] * arc.length - arc.gain +
                         prices_.visits[arc.to].lanes[lane] +
                         at(units + prices_.units[arc.to], arc.to, after).lanes[lane];
      if (cost >= least) return;
      least = cost;
      next = arc.to;
      next_mask = after;
    };
    for (const Arc& arc : exits.far) weigh(arc, 0);
    for (std::size_t i = 0; i < exits.near.size(); ++i)
      weigh(exits.near[i], exits.masks_after[i * masks_ + mask]);
    if (least == never) break;  // Its cost has overflowed.
    places.push_back(next);
    mask = next_mask;
  }
  return places;
}

template class WalkTable<1>;
template class WalkTable<LinearFloors::most>;

}  // namespace clrip::exact
