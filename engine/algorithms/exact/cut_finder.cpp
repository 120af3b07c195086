#include "engine/algorithms/exact/cut_finder.hpp"

#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "clrip/detail/route_limits.hpp"

namespace clrip::exact {
namespace {

/// A cut that is broken by less than this would hardly raise the bound.
constexpr double least_breach = 0.03;
constexpr std::size_t cuts_a_round = 25;
/// In one round, a retailer joins at most so many subset-row cuts, so that they spread.
constexpr int subset_rows_a_retailer = 3;
/// The sets for capacity cuts grow from at most about so many retailers.
constexpr std::size_t most_seeds = 100;

/// Each cut under the negative of its breach, so that the most broken comes first.
using Ranking = std::set<std::pair<double, Cut>>;
/// For each retailer, the places in the solution of the routes that visit it, ascending.
using Visitors = std::vector<std::vector<std::size_t>>;

/// A route's visit to a retailer. `neighbours` has the stops before and after it.
struct Pass {
  std::size_t depot = 0;
  double share = 0;
  std::vector<std::size_t> neighbours = {};
};

/// A set of retailers that grows one by one, and how often each depot's routes enter it.
class GrowingSet {
 public:
  GrowingSet(const Instance& instance, const std::vector<std::vector<Pass>>& passes)
      : instance_(instance),
        passes_(passes),
        // A little more than a route may carry, so that rounding cannot make a cut too strict.
        full_(RouteLimits(instance.model).room_beside(0) * (1 + rounding_allowance)) {
    for (const Retailer& retailer : instance.retailers) appeal_.push_back(retailer.demand / full_);
  }

  [[nodiscard]] bool has_everyone() const { return members_.size() == appeal_.size(); }

  /// The retailer that would add most demand and fewest entries.
  [[nodiscard]] std::size_t most_appealing() const {
    return static_cast<std::size_t>(std::ranges::max_element(appeal_) - appeal_.begin());
  }

  void add(std::size_t retailer) {
    members_.push_back(retailer);
    demand_ += instance_.retailers[retailer].demand;
    appeal_[retailer] = -unlimited;
    for (const Pass& pass : passes_[retailer]) {
      // The new member is entered, but a leg between it and an old one is no entry.
      double& entries = entries_[pass.depot] += pass.share;
      for (const std::size_t other : pass.neighbours) {
        entries -= appeal_[other] == -unlimited ? pass.share : 0;
        appeal_[other] += pass.share;
      }
    }
  }

  /// Replaces `best` with any capacity cut on this set that is more broken. It excuses no depot,
  /// then the one whose routes enter most often, then the first two, and so on.
  void keep_most_broken(std::pair<double, Cut>& best) const {
    std::vector<std::pair<double, std::size_t>> busiest_first;
    double entries = 0;
    for (const auto& [depot, own] : entries_) {
      busiest_first.emplace_back(-own, depot);
      entries += own;
    }
    std::ranges::sort(busiest_first);
    std::vector<std::size_t> excused;
    double unheld = demand_;
    for (const auto& [less_own, depot] : busiest_first) {
      const double needed = std::ceil(unheld / full_);
      // Sums in another order differ in their last digits, and would rank one cut twice.
      const double surplus = std::round(1e6 * (entries - needed)) / 1e6;
      if (surplus < best.first) best = {surplus, {Cut::Kind::capacity, members_, needed, excused}};
      unheld -= instance_.depots[depot].capacity * (1 + rounding_allowance);
      if (unheld <= 0) return;
      excused.insert(std::ranges::upper_bound(excused, depot), depot);
      entries += less_own;
    }
  }

 private:
  static constexpr double rounding_allowance = 1e-9;

  const Instance& instance_;
  const std::vector<std::vector<Pass>>& passes_;
  double full_;
  std::vector<double> appeal_;  ///< Minus infinity for a member.
  std::vector<std::size_t> members_;
  std::map<std::size_t, double> entries_;
  double demand_ = 0;
};

/// Ranks the most broken capacity cut on the way as a set grows from each of some retailers.
Ranking rank_sets(const Instance& instance, std::span<const Fraction> solution) {
  std::vector<std::vector<Pass>> passes(instance.retailers.size());
  for (const auto& [route, share] : solution) {
    const std::vector<std::size_t>& stops = route->retailers;
    for (std::size_t i = 0; i < stops.size(); ++i) {
      Pass& pass = passes[stops[i]].emplace_back(Pass{route->depot, share});
      if (i > 0) pass.neighbours.push_back(stops[i - 1]);
      if (i + 1 < stops.size()) pass.neighbours.push_back(stops[i + 1]);
    }
  }
  Ranking ranking;
  for (std::size_t seed = 0; seed < passes.size(); seed += 1 + passes.size() / most_seeds) {
    GrowingSet set(instance, passes);
    std::pair<double, Cut> best = {-least_breach, {}};
    for (set.add(seed); !set.has_everyone();) {
      set.add(set.most_appealing());
      set.keep_most_broken(best);
    }
    std::ranges::sort(best.second.members);
    if (!best.second.members.empty()) ranking.insert(std::move(best));
  }
  return ranking;
}

/// A broken triple has a retailer who shares routes with both others, so only those are tried.
Ranking rank_triples(std::span<const Fraction> solution, const Visitors& visitors) {
  Ranking ranking;
  for (std::size_t middle = 0; middle < visitors.size(); ++middle) {
    if (visitors[middle].size() < 2) continue;
    std::map<std::size_t, double> together;
    for (const std::size_t place : visitors[middle]) {
      for (const std::size_t stop : solution[place].route->retailers)
        together[stop] += solution[place].share;
    }
    together.erase(middle);
    for (auto first = together.begin(); first != together.end(); ++first) {
      for (auto last = std::next(first); last != together.end(); ++last) {
        double sum = first->second + last->second;
        for (const std::size_t place : visitors[first->first]) {
          if (!std::ranges::binary_search(visitors[last->first], place)) continue;
          // A route through all three has been counted twice, and one through these two not yet.
          const bool has_all = std::ranges::binary_search(visitors[middle], place);
          sum += has_all ? -solution[place].share : solution[place].share;
        }
        if (sum < 1 + least_breach) continue;
        Cut cut{Cut::Kind::subset_row, {first->first, middle, last->first}};
        std::ranges::sort(cut.members);
        ranking.emplace(std::round(1e6 * (1 - sum)) / 1e6, std::move(cut));
      }
    }
  }
  return ranking;
}

}  // namespace

std::vector<Cut> find_broken_cuts(const Instance& instance, std::span<const Fraction> solution,
                                  bool with_subset_rows) {
  std::vector<Cut> cuts;
  for (const auto& [rank, cut] : rank_sets(instance, solution)) {
    if (cuts.size() < cuts_a_round) cuts.push_back(cut);
  }
  if (!with_subset_rows) return cuts;

  Visitors visitors(instance.retailers.size());
  for (std::size_t place = 0; place < solution.size(); ++place) {
    for (const std::size_t stop : solution[place].route->retailers) visitors[stop].push_back(place);
  }
  std::vector<int> joined(visitors.size());
  const auto is_taken = [&](std::size_t member) {
    return joined[member] >= subset_rows_a_retailer;
  };
  const std::size_t most = cuts.size() + cuts_a_round;
  for (const auto& [rank, cut] : rank_triples(solution, visitors)) {
    if (cuts.size() == most || std::ranges::any_of(cut.members, is_taken)) continue;
    for (const std::size_t member : cut.members) ++joined[member];
    cuts.push_back(cut);
  }
  return cuts;
}

}  // namespace clrip::exact
