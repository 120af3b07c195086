#include "engine/algorithms/exact/completion_table.hpp"

#include <cmath>

#include "clrip/detail/route_limits.hpp"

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
/// A candidate has about so many near exits for each neighbour.
constexpr double near_exits_a_neighbour = 2.5;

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
  if (rows * masks * sizeof(Entry) + count * count * Walks::bytes_a_step > Walks::most_bytes)
    return unlimited;
  return rows * (count / 2 + masks * near_exits_a_neighbour * static_cast<double>(neighbours));
}

/// Whether a candidate can lower the floor of a route of this length. If not, the route is no worse
/// without it, so the best walks need not visit it.
template <std::size_t Lanes>
bool CompletionTable<Lanes>::is_worth(double length, const Candidate& candidate) const {
  return model_.objective == Objective::distance || floor_.rate(length) < candidate.worth;
}

template <std::size_t Lanes>
auto CompletionTable<Lanes>::set_prices(std::span<const Candidate> candidates,
                                        const LinearFloors& floors) -> typename Walks::Prices {
  std::vector<std::size_t> units;
  money_unit_ = 0;
  for (const Candidate& candidate : candidates) {
    units.push_back(std::max<std::size_t>(grid_.units_in(candidate.demand), 1));
    money_unit_ = std::max(money_unit_, std::abs(candidate.prize));
  }
  if (money_unit_ < 1e-12) money_unit_ = 1;
  rounding_ = Walks::rounding(grid_.top / std::ranges::min(units));
  for (std::size_t lane = 0; lane < Lanes; ++lane) {
    per_length_.lanes[lane] = lowered(floors.per_length()[lane]);
    per_demand_.lanes[lane] = lowered(floors.per_demand()[lane]);
    per_remainder_.lanes[lane] = lowered(floors.per_remainder()[lane]);
  }
  std::vector<Entry> visits;
  for (const Candidate& candidate : candidates) {
    const double remainder = candidate.demand - unit_demand(units[visits.size()]);
    const double rate = floor_.rate(candidate.round_trip());
    Entry& visit = visits.emplace_back(cost_of(0, candidate.demand, rate * remainder));
    const double prize = candidate.prize + rounding_ * std::abs(candidate.prize);
    for (float& lane : visit.lanes) lane -= static_cast<float>(prize / money_unit_);
  }
  return {per_length_, std::move(visits), std::move(units)};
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
  return prices / money_unit_ < Walks::largest && amounts < Walks::largest;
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
  walks_.lay_out(std::move(neighbours), count);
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
  for (std::size_t from = 0; from < candidates.size(); ++from) {
    for (std::size_t to = 0; to < candidates.size(); ++to) {
      const double way = ways_(candidates[from].retailer, candidates[to].retailer);
      if (to == from ||
          !is_worth(candidates[from].way_out + way + candidates[to].way_home, candidates[to]))
        continue;
      double gain = 0;
      for (const auto& [prize, is_member] : sets)
        gain += is_member[to] && !is_member[from] ? prize : 0;
      walks_.add_step(from, to, static_cast<float>(way), static_cast<float>(gain / money_unit_));
    }
  }
}

template <std::size_t Lanes>
bool CompletionTable<Lanes>::fill(std::span<const Candidate> candidates, const Duals& duals,
                                  std::size_t fineness, const Stop& stop) {
  grid_ = grid_for(candidates, fineness).value();
  const LinearFloors floors = floors_for(model_, grid_, candidates);
  typename Walks::Prices prices = set_prices(candidates, floors);
  if (!fits_floats(candidates, floors, duals)) return false;
  set_neighbours(candidates, neighbours_at<Lanes>(fineness));
  set_exits(candidates, duals);
  const auto going_home = [&](std::size_t units, std::size_t place) -> std::optional<Entry> {
    if (units < grid_.units_in(candidates[place].demand)) return std::nullopt;
    Entry cost = cost_of(candidates[place].way_home, 0, 0);
    const LinearFloors::Values constants = floors.constants(candidates[place].round_trip(), units);
    const double stock_cost = floor_.stock_cost(unit_demand(units));
    for (std::size_t lane = 0; lane < Lanes; ++lane)
      cost.lanes[lane] += lowered(constants[lane] + stock_cost);
    return cost;
  };
  return walks_.fill(std::move(prices), grid_.top, going_home, stop);
}

template class CompletionTable<1>;
template class CompletionTable<LinearFloors::most>;

}  // namespace clrip::exact
