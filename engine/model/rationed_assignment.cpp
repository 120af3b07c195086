#include "engine/model/rationed_assignment.hpp"

#include <algorithm>
#include <cmath>

#include "clrip/instance.hpp"
#include "engine/model/vehicle_assignment.hpp"
#include "engine/support/order.hpp"

namespace clrip {
namespace {

/// The search changes the vehicles of at most so many routes, and takes at most so many steps. That
/// is enough to try every choice of two types for 17 routes.
constexpr std::size_t most_searched_routes = 200;
constexpr std::size_t most_search_steps = 1 << 18;
constexpr int price_halvings = 24;
constexpr int most_price_rises = 16;
constexpr double price_rise = 16;
constexpr double least_relative_saving = 1e-11;

/// Solves the multiple-choice knapsack problem. Each ration gets the least price at which the
/// cheapest vehicles keep to it. Those prices give a first choice, and the bound of a depth-first
/// search.
class Rationing {
 public:
  using Choice = std::vector<std::size_t>;

  Rationing(std::span<const double> costs, std::span<const std::size_t> counts,
            std::span<const Ration> rations)
      : costs_(costs),
        counts_(counts),
        rations_(rations),
        types_(counts.size()),
        routes_(costs.size() / types_),
        prices_(rations.size()) {
    for (const Ration& ration : rations)
      roundings_.push_back(1e-9 * std::max(ration.limit, std::ranges::max(ration.amounts)));
  }

  /// Every route must be able to have a vehicle. Returns nothing if none of the choices fits.
  Choice solve(bool& is_least) && {
    Choice choice = cheapest_at_prices();
    if (!best_.empty()) return best_;
    for (std::size_t turn = 0; turn < rations_.size() * rations_.size(); ++turn)
      choice = find_price(turn % rations_.size());
    if (!best_.empty()) use_the_room();
    is_least = search(best_.empty() ? choice : best_);
    return std::move(best_);
  }

 private:
  [[nodiscard]] double priced(std::size_t route, std::size_t type) const {
    double total = costs_[route * types_ + type];
    for (std::size_t i = 0; i < rations_.size(); ++i)
      total += prices_[i] * rations_[i].amounts[route * types_ + type];
    return total;
  }

  [[nodiscard]] double sum_of(std::span<const double> values, const Choice& choice) const {
    double sum = 0;
    for (std::size_t route = 0; route < routes_; ++route)
      sum += values[route * types_ + choice[route]];
    return sum;
  }

  [[nodiscard]] bool keeps_to(const Ration& ration, const Choice& choice) const {
    return sum_of(ration.amounts, choice) <= ration.limit;
  }

  void offer(const Choice& choice) {
    const double cost = sum_of(costs_, choice);
    if (cost >= best_cost_ ||
        !std::ranges::all_of(rations_, [&](const Ration& one) { return keeps_to(one, choice); }))
      return;
    best_ = choice;
    best_cost_ = cost;
  }

  Choice cheapest_at_prices() {
    std::vector<double> all(costs_.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = priced(i / types_, i % types_);
    Choice choice;
    for (const std::optional<std::size_t> type : assign_vehicles(all, counts_))
      choice.push_back(type.value());
    offer(choice);
    return choice;
  }

  Choice find_price(std::size_t index) {
    const Ration& ration = rations_[index];
    const auto choice_at = [&](double price) {
      prices_[index] = price;
      return cheapest_at_prices();
    };
    Choice choice = choice_at(0);
    if (keeps_to(ration, choice)) return choice;
    double low = 0;
    double high = (std::abs(sum_of(costs_, choice)) + 1e-30) /
                  std::max(sum_of(ration.amounts, choice), 1e-30) / price_rise;
    for (int rises = 0; !keeps_to(ration, choice_at(high)); high *= price_rise) {
      if (++rises == most_price_rises) return choice_at(0);
      low = high;
    }
    for (int halving = 0; halving < price_halvings; ++halving) {
      const double middle = (low + high) / 2;
      (keeps_to(ration, choice_at(middle)) ? high : low) = middle;
    }
    return choice_at(high);
  }

  /// Makes the changes that save and still fit, with those first that lose least at the prices.
  void use_the_room() {
    std::vector<std::pair<double, std::size_t>> changes;
    for (std::size_t i = 0; i < costs_.size(); ++i) {
      const std::size_t route = i / types_;
      const double saving = costs_[route * types_ + best_[route]] - costs_[i];
      if (saving > 0)
        changes.emplace_back((priced(route, i % types_) - priced(route, best_[route])) / saving, i);
    }
    std::ranges::sort(changes);
    start_from(best_);
    for (const auto& [loss, place] : changes) {
      const std::size_t route = place / types_;
      const std::size_t before = choice_[route];
      if (costs_[place] >= costs_[route * types_ + before] || free_[place % types_] == 0) continue;
      give_back(route);
      take(route, place % types_);
      if (std::ranges::min(rooms_) >= 0) continue;
      give_back(route);
      take(route, before);
    }
    offer(choice_);
  }

  void start_from(const Choice& choice) {
    choice_ = choice;
    free_.assign(counts_.begin(), counts_.end());
    rooms_.clear();
    for (const Ration& ration : rations_) rooms_.push_back(ration.limit);
    for (std::size_t route = 0; route < routes_; ++route) take(route, choice[route]);
  }

  void take(std::size_t route, std::size_t type) {
    choice_[route] = type;
    --free_[type];
    for (std::size_t i = 0; i < rooms_.size(); ++i)
      rooms_[i] -= rations_[i].amounts[route * types_ + type];
  }

  void give_back(std::size_t route) {
    ++free_[choice_[route]];
    for (std::size_t i = 0; i < rooms_.size(); ++i)
      rooms_[i] += rations_[i].amounts[route * types_ + choice_[route]];
  }

  /// A route whose vehicle the search may change.
  struct Level {
    std::size_t route = 0;
    std::vector<std::size_t> types;  ///< In the order in which to try them.
    double regret = 0;               ///< What its second best type loses, at the prices.
    /// The least that this route and the later ones add: to the cost at the prices, and to each
    /// ration.
    double least_priced = 0;
    std::vector<double> least_amounts = {};
  };

  [[nodiscard]] Level level_of(std::size_t route) const {
    Level level{route, {}};
    for (std::size_t type = 0; type < types_; ++type) {
      if (costs_[route * types_ + type] < unlimited) level.types.push_back(type);
    }
    sort_rising(level.types, [&](std::size_t type) { return priced(route, type); });
    level.least_priced = priced(route, level.types.front());
    if (level.types.size() > 1) level.regret = priced(route, level.types[1]) - level.least_priced;
    sort_rising(level.types, [&](std::size_t type) { return type != choice_[route]; });
    for (const Ration& ration : rations_) {
      double& least = level.least_amounts.emplace_back(unlimited);
      for (const std::size_t type : level.types)
        least = std::min(least, ration.amounts[route * types_ + type]);
    }
    return level;
  }

  /// Tries the choices near this one first. Returns whether it has ruled out all cheaper ones.
  bool search(const Choice& start) {
    start_from(start);
    for (std::size_t route = 0; route < routes_; ++route) {
      if (Level level = level_of(route); level.types.size() > 1)
        levels_.push_back(std::move(level));
    }
    sort_rising(levels_, &Level::regret);
    const bool has_all = levels_.size() <= most_searched_routes;
    levels_.resize(std::min(levels_.size(), most_searched_routes));
    double settled = sum_of(costs_, choice_);
    for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
      Level& level = levels_[depth];
      settled -= costs_[level.route * types_ + choice_[level.route]];
      give_back(level.route);
      if (depth == 0) continue;
      level.least_priced += levels_[depth - 1].least_priced;
      for (std::size_t i = 0; i < rooms_.size(); ++i)
        level.least_amounts[i] += levels_[depth - 1].least_amounts[i];
    }
    descend(levels_.size(), settled);
    return has_all && steps_ <= most_search_steps;
  }

  /// The first `open` levels have no vehicle yet, and the other routes cost `settled`.
  void descend(std::size_t open, double settled) {
    for (std::size_t i = 0; i < rooms_.size(); ++i) {
      // The running sums round, so only `offer` decides about a choice that just fits.
      const double least = open > 0 ? levels_[open - 1].least_amounts[i] : 0;
      if (least > rooms_[i] + roundings_[i]) return;
    }
    if (open == 0) {
      if (settled < best_cost_) offer(choice_);
      return;
    }
    const Level& level = levels_[open - 1];
    double bound = settled + level.least_priced;
    for (std::size_t i = 0; i < rooms_.size(); ++i) bound -= prices_[i] * rooms_[i];
    if (bound + least_relative_saving * std::abs(bound) >= best_cost_) return;
    if (++steps_ > most_search_steps) return;
    for (const std::size_t type : level.types) {
      if (free_[type] == 0) continue;
      take(level.route, type);
      descend(open - 1, settled + costs_[level.route * types_ + type]);
      give_back(level.route);
    }
  }

  std::span<const double> costs_;
  std::span<const std::size_t> counts_;
  std::span<const Ration> rations_;
  std::size_t types_;
  std::size_t routes_;
  std::vector<double> prices_;
  std::vector<double> roundings_;  ///< More than the running sum of each ration can be off.
  Choice best_;
  double best_cost_ = unlimited;

  // The choice under way, and what it leaves.
  Choice choice_;
  std::vector<std::size_t> free_;
  std::vector<double> rooms_;
  std::vector<Level> levels_;  ///< The search settles the last one first.
  std::size_t steps_ = 0;
};

}  // namespace

RationedAssignment assign_within(std::span<const double> costs, std::span<const std::size_t> counts,
                                 std::span<const Ration> rations) {
  RationedAssignment result{assign_vehicles(costs, counts)};
  if (rations.empty() || costs.empty() ||
      std::ranges::count(result.types, std::optional<std::size_t>()) > 0)
    return result;
  const Rationing::Choice choice = Rationing(costs, counts, rations).solve(result.is_least);
  if (!choice.empty()) result.types.assign(choice.begin(), choice.end());
  return result;
}

}  // namespace clrip
