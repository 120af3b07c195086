#include "engine/algorithms/lns/relocation.hpp"

#include <map>

#include "engine/algorithms/lns/depot_trial.hpp"
#include "engine/algorithms/lns/split_cooling.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {
namespace {

class Relocation {
 public:
  Relocation(SearchContext& context, Candidate plan, double until)
      : context_(context),
        budget_(context.budget()),
        plan_(std::move(plan)),
        until_(until),
        share_of_a_wave_(most_share_of_a_wave * (until - budget_.used())) {}

  /// Each round tries the moves that promise most. Once a round wins too little, the moves that
  /// came closest get longer coolings.
  Candidate run() && {
    std::size_t quota = std::max(least_trials_a_round, depots_of(plan_.solution).size());
    for (int idle = 0;
         idle < idle_rounds_of_trials && effort_ <= most_trial_effort && !is_over();) {
      const std::vector<RatedMove> moves = promising_moves();
      if (!moves.empty() && budget_.done() == 0) settle();
      const auto [tried, wins] = try_round(moves, quota);
      if (findings_.empty()) break;
      idle = wins > 0 ? 0 : idle + 1;
      if (wins * trials_a_win > tried) continue;
      effort_ *= trial_effort_growth;
      quota = std::max(least_trials_a_round, quota / 2);
    }
    return std::move(plan_);
  }

 private:
  /// What a move was found to change, and with how many iterations a retailer.
  struct Finding {
    double change = 0;
    double effort = 0;
  };

  /// What a cooling made of a region, and the plan with that in it.
  struct Outcome {
    Solution region;
    double route_change = 0;
    Candidate plan;
  };

  [[nodiscard]] bool is_over() const { return budget_.used() >= until_; }

  /// A plan that has had no cooling gains by any trial, which hides what the move does.
  void settle() {
    if (parts_for(context_.instance(), plan_.solution) == 1) return;
    const double used = budget_.used();
    plan_ = cool_in_parts(context_, plan_, trial_heat, used + settling_share * (until_ - used));
  }

  /// Tries about so many of the moves, in waves. Returns how many it tried, and how many it made.
  std::pair<std::size_t, std::size_t> try_round(std::span<const RatedMove> moves,
                                                std::size_t quota) {
    std::size_t tried = 0;
    std::size_t wins = 0;
    while (!moves.empty() && tried < quota && !is_over()) {
      std::vector<DepotTrial> trials;
      const std::size_t width = budget_.width(std::min(quota, trials_a_wave));
      for (; !moves.empty() && trials.size() < width && !is_over(); moves = moves.subspan(1)) {
        std::optional<DepotTrial> trial =
            prepare_trial(context_, plan_, moves.front().move, far_trials_left_ > 0);
        if (!trial) continue;
        // The coolings of a wave are equally long, so a far larger region gets a wave of its own.
        const bool is_alone = trial->reaches_far;
        if (is_alone && !trials.empty()) break;
        trials.push_back(std::move(*trial));
        if (!is_alone) continue;
        moves = moves.subspan(1);
        break;
      }
      const bool reaches_far = !trials.empty() && trials.front().reaches_far;
      tried += trials.size();
      const std::size_t won = try_out(trials);
      wins += won;
      if (reaches_far && won == 0) --far_trials_left_;
    }
    return {tried, wins};
  }

  /// The best first, and without those that have had the present effort.
  [[nodiscard]] std::vector<RatedMove> promising_moves() {
    std::vector<RatedMove> moves;
    budget_.spend(1, {share_of_a_wave_},
                  [&](std::size_t /*task*/, std::size_t /*member*/, const Allowance& allowance) {
                    moves = rate_moves(context_.sets(), plan_.solution, allowance.stop());
                    return 0U;
                  });
    const double hopeless = hopeless_share_of_a_depot * std::abs(plan_.cost) /
                            static_cast<double>(depots_of(plan_.solution).size());
    for (RatedMove& rated : moves) {
      const auto found = findings_.find(rated.move);
      if (found == findings_.end()) continue;
      rated.change = unlimited;
      if (found->second.effort < effort_) rated.change = found->second.change;
    }
    std::erase_if(moves, [&](const RatedMove& rated) { return !(rated.change < hopeless); });
    std::ranges::sort(moves);
    return moves;
  }

  /// Cools one side of each trial, and prices the plans that result.
  std::vector<Outcome> cool(std::span<const DepotTrial> trials, Cooling DepotTrial::*side) {
    std::vector<Cooling> as_they_are;
    std::vector<Cooling> coolings;
    double retailers = 0;
    for (const DepotTrial& trial : trials) {
      as_they_are.push_back(trial.unmoved);
      coolings.push_back(trial.*side);
      retailers += static_cast<double>(trial.retailers) / static_cast<double>(trials.size());
    }
    const std::vector<Cooled> before = context_.cool(as_they_are, {.iterations_each = 0});
    // Each wave has the same share, even the last, so that both sides of a trial get equal effort.
    std::vector<Cooled> after =
        context_.cool(coolings, {share_of_a_wave_, std::floor(effort_ * retailers)});
    std::vector<Outcome> outcomes(trials.size());
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (after[i].best_route_cost == unlimited || before[i].best_route_cost == unlimited) continue;
      Outcome& outcome = outcomes[i];
      outcome.region = std::move(after[i].best);
      outcome.route_change = after[i].best_route_cost - before[i].best_route_cost;
      outcome.plan = replace(trials[i].is_in_region, outcome.region, outcome.route_change,
                             after[i].best_route_cost);
    }
    return outcomes;
  }

  /// The plan with other routes in place of the marked ones. They have this cost, and change that
  /// of all routes by so much.
  Candidate replace(const std::vector<bool>& is_replaced, const Solution& region, double change,
                    double cost) {
    Solution joined = routes_outside(plan_.solution, is_replaced);
    // The cost of a whole plan has the depots' terms in it, which must not count twice.
    if (!joined.routes.empty()) cost = route_cost() + change;
    joined.routes.insert(joined.routes.end(), region.routes.begin(), region.routes.end());
    if (!context_.sets().rules().allows(depots_of(joined))) return {};
    return context_.admit_joined(std::move(joined), cost);
  }

  [[nodiscard]] bool is_cheaper(const Candidate& one, const Candidate& other) const {
    return one.cost < other.cost - least_partition_gain * std::abs(plan_.cost);
  }

  /// The cheapest first, the trials that beat the plan and share no depot or other limit.
  std::vector<std::size_t> choose_apart(std::span<const DepotTrial> trials,
                                        std::span<const Outcome> outcomes) const {
    std::vector<double> costs;
    for (const Outcome& outcome : outcomes) costs.push_back(outcome.plan.cost);
    const Instance& instance = context_.instance();
    const bool shares_limits = context_.rows().size() > instance.depots.size();
    std::vector<bool> is_taken(instance.depots.size());
    std::vector<std::size_t> chosen;
    for (const std::size_t i : rising_order(costs)) {
      if (!is_cheaper(outcomes[i].plan, plan_) || (shares_limits && !chosen.empty())) break;
      DepotSet depots = trials[i].moved.depots;
      depots.insert(depots.end(), trials[i].unmoved.depots.begin(), trials[i].unmoved.depots.end());
      if (std::ranges::any_of(depots, [&](std::size_t depot) { return is_taken[depot]; })) continue;
      for (const std::size_t depot : depots) is_taken[depot] = true;
      chosen.push_back(i);
    }
    return chosen;
  }

  /// Makes the moves that pay, and returns how many those are. A cooling may gain just by better
  /// routes. So a move that beats the plan must also beat the same cooling without the move.
  std::size_t try_out(std::vector<DepotTrial>& trials) {
    std::vector<Outcome> outcomes = cool(trials, &DepotTrial::moved);
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (!is_cheaper(outcomes[i].plan, plan_))
        findings_[trials[i].move] = {outcomes[i].plan.cost - plan_.cost, effort_};
    }
    const std::vector<std::size_t> chosen = choose_apart(trials, outcomes);
    if (chosen.empty()) return 0;
    std::vector<DepotTrial> finalists;
    finalists.reserve(chosen.size());
    for (const std::size_t i : chosen) finalists.push_back(std::move(trials[i]));
    const std::vector<Outcome> unmoved = cool(finalists, &DepotTrial::unmoved);

    std::size_t wins = 0;
    std::vector<bool> is_replaced(plan_.solution.routes.size());
    Outcome all;
    for (std::size_t i = 0; i < finalists.size(); ++i) {
      const Outcome& moved = outcomes[chosen[i]];
      const bool is_better = is_cheaper(moved.plan, unmoved[i].plan);
      // The cooling may have left the new depot idle.
      const bool has_won = is_better && moved.plan.depots != plan_.depots;
      note(finalists[i], moved.plan.cost - std::min(unmoved[i].plan.cost, plan_.cost), has_won);
      wins += has_won ? 1 : 0;
      const auto& [region, route_change, plan] = is_better ? moved : unmoved[i];
      for (std::size_t route = 0; route < is_replaced.size(); ++route)
        is_replaced[route] = is_replaced[route] || finalists[i].is_in_region[route];
      all.region.routes.insert(all.region.routes.end(), region.routes.begin(), region.routes.end());
      all.route_change += route_change;
      if (plan.cost < all.plan.cost) all.plan = plan;
    }
    if (finalists.size() > 1) {
      Candidate joined =
          replace(is_replaced, all.region, all.route_change, route_cost() + all.route_change);
      if (joined.cost < all.plan.cost) all.plan = std::move(joined);
    }
    if (all.plan.cost < plan_.cost) plan_ = std::move(all.plan);
    return wins;
  }

  [[nodiscard]] double route_cost() const {
    return plan_.cost - context_.sets().opening_cost(depots_of(plan_.solution));
  }

  /// After a win, the earlier findings about the region's depots no longer hold.
  void note(const DepotTrial& trial, double change, bool has_won) {
    if (!has_won) {
      findings_[trial.move] = {change, effort_};
      return;
    }
    std::erase_if(findings_, [&](const auto& entry) {
      const std::optional<std::size_t> closed = entry.first.closed;
      return closed && std::ranges::binary_search(trial.unmoved.depots, *closed);
    });
    findings_[{trial.move.opened, trial.move.closed}] = {-change, effort_};
  }

  SearchContext& context_;
  Budget& budget_;
  Candidate plan_;
  double until_;
  double share_of_a_wave_;
  std::size_t far_trials_left_ =
      std::max<std::size_t>(1, retailers_in_lost_far_trials / context_.instance().retailers.size());
  double effort_ = first_trial_effort;
  std::map<DepotMove, Finding> findings_;
};

}  // namespace

Candidate relocate(SearchContext& context, Candidate plan, double until) {
  if (!plan.is_feasible()) return plan;
  return Relocation(context, std::move(plan), until).run();
}

}  // namespace clrip::lns
