#include "engine/algorithms/exact/completion_table.hpp"

#include <cmath>

#include "clrip/detail/route_limits.hpp"
#include "engine/support/simd.hpp"

namespace clrip::exact {
namespace {

struct Fineness {
  double loads = 0;
  std::size_t neighbours = 0;
};

constexpr std::array<Fineness, 4> finenesses = {{{32, 2}, {64, 3}, {96, 4}, {160, 6}}};
/// A table of one lane is small, so it can have so many times more loads, and a neighbour more.
constexpr double loads_with_one_lane = 4;
/// Whole demands are not rounded where that takes at most so many times the loads.
constexpr double stretch_for_whole_demands = 1.6;
constexpr double most_loads = 2000;
constexpr double most_bytes = 1.2e8;
/// An exit takes so many bytes, and a candidate has about so many near ones for each neighbour.
constexpr double bytes_an_exit = 12;
constexpr double near_exits_a_neighbour = 2.5;

/// A float holds up to 3e38. A table is used only where its prices and amounts stay below this.
constexpr double largest_in_table = 1e30;

constexpr float never = std::numeric_limits<float>::infinity();

template <std::size_t Lanes>
std::size_t neighbours_at(std::size_t fineness) {
  static_assert(finenesses.back().neighbours < WalkMemory::most_neighbours);
  return finenesses.at(fineness).neighbours + (Lanes == 1 ? 1 : 0);
}

LinearFloors floors_for(const Model& model, LoadGrid grid, std::span<const Candidate> candidates) {
  std::vector<double> round_trips;
  round_trips.reserve(candidates.size());
  double best_worth = 0;
  for (const Candidate& candidate : candidates) {
    round_trips.push_back(candidate.round_trip());
    best_worth = std::max(best_worth, candidate.worth);
  }
  return {model, grid, round_trips, best_worth};
}

}  // namespace

template <std::size_t Lanes>
std::optional<LoadGrid> CompletionTable<Lanes>::grid_for(std::span<const Candidate> candidates,
                                                         std::size_t fineness) const {
  double total = 0;
  double least = unlimited;
  bool are_whole = true;
  for (const Candidate& candidate : candidates) {
    total += candidate.demand;
    least = std::min(least, candidate.demand);
    are_whole = are_whole && candidate.demand == std::floor(candidate.demand);
  }
  const double full = std::min(total, RouteLimits(model_).room_beside(0)) * (1 + 1e-9);
  const double loads = finenesses.at(fineness).loads * (Lanes == 1 ? loads_with_one_lane : 1);
  double unit = are_whole && full <= stretch_for_whole_demands * loads ? 1 : full / loads;
  if (model_.objective == Objective::inventory) unit = std::min(unit, least);
  // Every step must add load, so a demand below one unit counts as one, and the top makes room.
  const auto small = std::ranges::count_if(
      candidates, [&](const Candidate& candidate) { return candidate.demand < unit; });
  const double top = std::floor(full / unit) + static_cast<double>(small);
  if (candidates.empty() || !(top <= most_loads)) return std::nullopt;
  return LoadGrid{unit, static_cast<std::size_t>(top)};
}

template <std::size_t Lanes>
double CompletionTable<Lanes>::work_for(std::span<const Candidate> candidates,
                                        std::size_t fineness) const {
  const std::optional<LoadGrid> grid = grid_for(candidates, fineness);
  if (!grid) return unlimited;
  const auto count = static_cast<double>(candidates.size());
  const double rows = count * static_cast<double>(grid->top + 1);
  const std::size_t neighbours = neighbours_at<Lanes>(fineness);
  const auto masks = static_cast<double>(std::size_t{1} << neighbours);
  if (rows * masks * sizeof(Entry) + count * count * bytes_an_exit > most_bytes) return unlimited;
  return rows * (count / 2 + masks * near_exits_a_neighbour * static_cast<double>(neighbours));
}

/// Whether a candidate can lower the floor of a route of this length. If not, the route is no worse
/// without it, so the best walks need not visit it.
template <std::size_t Lanes>
bool CompletionTable<Lanes>::is_worth(double length, const Candidate& candidate) const {
  return model_.objective == Objective::distance || floor_.rate(length) < candidate.worth;
}

template <std::size_t Lanes>
void CompletionTable<Lanes>::set_prices(std::span<const Candidate> candidates,
                                        const LinearFloors& floors) {
  units_.clear();
  money_unit_ = 0;
  for (const Candidate& candidate : candidates) {
    units_.push_back(std::max<std::size_t>(grid_.units_in(candidate.demand), 1));
    money_unit_ = std::max(money_unit_, std::abs(candidate.prize));
  }
  if (money_unit_ < 1e-12) money_unit_ = 1;
  // A stop takes at most eight operations, and each rounds by at most 2^-24 of all the terms.
  const std::size_t most_stops = grid_.top / std::ranges::min(units_);
  rounding_ = 8 * static_cast<double>(most_stops + 2) * 0x1p-23;
  for (std::size_t lane = 0; lane < Lanes; ++lane) {
    per_length_.lanes[lane] = lowered(floors.per_length()[lane]);
    per_demand_.lanes[lane] = lowered(floors.per_demand()[lane]);
    per_remainder_.lanes[lane] = lowered(floors.per_remainder()[lane]);
  }
  visits_.clear();
  for (const Candidate& candidate : candidates) {
    const double remainder = candidate.demand - unit_demand(units_[visits_.size()]);
    const double rate = floor_.rate(candidate.round_trip());
    Entry& visit = visits_.emplace_back(cost_of(0, candidate.demand, rate * remainder));
    const double prize = candidate.prize + rounding_ * std::abs(candidate.prize);
    for (float& lane : visit.lanes) lane -= static_cast<float>(prize / money_unit_);
  }
}

/// An infinite price or amount, times 0, would be no number at all.
template <std::size_t Lanes>
bool CompletionTable<Lanes>::fits_floats(std::span<const Candidate> candidates,
                                         const LinearFloors& floors, const Duals& duals) const {
  double prices = 1;
  for (std::size_t lane = 0; lane < Lanes; ++lane)
    prices += floors.per_length()[lane] + floors.per_demand()[lane];
  for (const double prize : duals.cut_prizes) prices += std::abs(prize);
  double amounts = 0;
  for (const Candidate& candidate : candidates) {
    amounts += candidate.demand + floor_.rate(candidate.round_trip()) * grid_.unit;
  }
  return prices / money_unit_ < largest_in_table && amounts < largest_in_table;
}

template <std::size_t Lanes>
void CompletionTable<Lanes>::set_neighbours(std::span<const Candidate> candidates,
                                            std::size_t count) {
  std::vector<std::vector<std::size_t>> neighbours(candidates.size());
  std::vector<std::pair<double, std::size_t>> nearest;
  for (std::size_t place = 0; place < candidates.size(); ++place) {
    nearest.clear();
    for (std::size_t other = 0; other < candidates.size(); ++other) {
      const Candidate& to = candidates[other];
      if (other == place || !is_worth(to.round_trip(), to)) continue;
      const std::pair entry(ways_(candidates[place].retailer, to.retailer), other);
      if (nearest.size() == count && entry > nearest.back()) continue;
      nearest.insert(std::ranges::upper_bound(nearest, entry), entry);
      if (nearest.size() > count) nearest.pop_back();
    }
    for (const auto& [way, other] : nearest) neighbours[place].push_back(other);
  }
  memory_.set_neighbours(std::move(neighbours));
}

template <std::size_t Lanes>
void CompletionTable<Lanes>::set_exits(std::span<const Candidate> candidates, const Duals& duals) {
  std::vector<std::pair<double, std::vector<bool>>> sets;  // A prize, and who is a member.
  for (std::size_t cut = 0; cut < duals.cuts.size(); ++cut) {
    if (duals.cut_prizes[cut] <= 0) continue;
    auto& set = sets.emplace_back(duals.cut_prizes[cut] * (1 + rounding_), std::vector<bool>());
    for (const Candidate& candidate : candidates)
      set.second.push_back(duals.cuts[cut].has(candidate.retailer));
  }
  exits_.resize(candidates.size());
  for (std::size_t from = 0; from < candidates.size(); ++from) {
    Exits& exits = exits_[from];
    exits.far.clear();
    exits.near.clear();
    exits.masks_after.clear();
    for (std::size_t to = 0; to < candidates.size(); ++to) {
      const double way = ways_(candidates[from].retailer, candidates[to].retailer);
      if (to == from ||
          !is_worth(candidates[from].way_out + way + candidates[to].way_home, candidates[to]))
        continue;
      double gain = 0;
      for (const auto& [prize, is_member] : sets)
        gain += is_member[to] && !is_member[from] ? prize : 0;
      const bool is_near = memory_.matters(from, to);
      (is_near ? exits.near : exits.far)
          .push_back({static_cast<std::uint32_t>(to), static_cast<float>(way),
                      static_cast<float>(gain / money_unit_)});
      if (!is_near) continue;
      exits.masks_after.resize(exits.near.size() * masks_);
      memory_.step(from, to, std::span(exits.masks_after).last(masks_));
    }
  }
}

/// Fills the entries of all masks for one candidate and load, from those of higher loads.
template <std::size_t Lanes>
void CompletionTable<Lanes>::fill_entries(std::size_t units, std::size_t place,
                                          const Entry& going_home) {
  vectorised([&] {
    const auto lower = [](Entry& least, const Entry& first, const Entry& second) {
#pragma omp simd
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        const float sum = first.lanes[lane] + second.lanes[lane];
        least.lanes[lane] = sum < least.lanes[lane] ? sum : least.lanes[lane];
      }
    };
    const auto cost_of_step = [per_length = per_length_](const Arc& arc) {
      Entry cost;
#pragma omp simd
      for (std::size_t lane = 0; lane < Lanes; ++lane)
        cost.lanes[lane] = per_length.lanes[lane] * arc.length - arc.gain;
      return cost;
    };
    const Exits& exits = exits_[place];
    Entry least = going_home;
    for (const Arc& arc : exits.far) lower(least, cost_of_step(arc), arrivals_[arc.to]);
    const std::size_t masks = masks_;
    Entry* const own = &entries_[index_of(units, place)];
    std::fill_n(own, masks, least);
    for (std::size_t i = 0; i < exits.near.size(); ++i) {
      const Arc& arc = exits.near[i];
      if (units + units_[arc.to] > grid_.top) continue;
      Entry step;
      step.lanes.fill(never);
      lower(step, cost_of_step(arc), visits_[arc.to]);
      const Entry* const onward = &entries_[index_of(units + units_[arc.to], arc.to)];
      const std::uint8_t* const after = &exits.masks_after[i * masks];
      for (std::size_t mask = 0; mask < masks; ++mask) {
        if (after[mask] != WalkMemory::forbidden) lower(own[mask], step, onward[after[mask]]);
      }
    }
  });
}

template <std::size_t Lanes>
bool CompletionTable<Lanes>::fill(std::span<const Candidate> candidates, const Duals& duals,
                                  std::size_t fineness, const Stop& stop) {
  grid_ = grid_for(candidates, fineness).value();
  const LinearFloors floors = floors_for(model_, grid_, candidates);
  masks_ = std::size_t{1} << neighbours_at<Lanes>(fineness);
  set_prices(candidates, floors);
  if (!fits_floats(candidates, floors, duals)) return false;
  set_neighbours(candidates, neighbours_at<Lanes>(fineness));
  set_exits(candidates, duals);
  entries_.resize(std::max(entries_.size(), index_of(grid_.top + 1, 0)));
  unremembered_.resize((grid_.top + 1) * candidates.size());
  arrivals_.resize(candidates.size());
  for (std::size_t units = grid_.top + 1; units-- > 0;) {
    if (stop.reached()) return false;
    const double stock_cost = floor_.stock_cost(unit_demand(units));
    for (std::size_t to = 0; to < candidates.size(); ++to) {
      arrivals_[to].lanes.fill(never);
      if (units + units_[to] > grid_.top) continue;
      const Entry& onward = unremembered_[(units + units_[to]) * candidates.size() + to];
      for (std::size_t lane = 0; lane < Lanes; ++lane)
        arrivals_[to].lanes[lane] = visits_[to].lanes[lane] + onward.lanes[lane];
    }
    for (std::size_t place = 0; place < candidates.size(); ++place) {
      if (units < grid_.units_in(candidates[place].demand)) continue;
      Entry going_home = cost_of(candidates[place].way_home, 0, 0);
      const LinearFloors::Values constants =
          floors.constants(candidates[place].round_trip(), units);
      for (std::size_t lane = 0; lane < Lanes; ++lane)
        going_home.lanes[lane] += lowered(constants[lane] + stock_cost);
      fill_entries(units, place, going_home);
      unremembered_[units * candidates.size() + place] = entries_[index_of(units, place)];
    }
  }
  return true;
}

template class CompletionTable<1>;
template class CompletionTable<LinearFloors::most>;

}  // namespace clrip::exact
