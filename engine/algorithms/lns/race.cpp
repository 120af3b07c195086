#include "engine/algorithms/lns/race.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/population.hpp"
#include "engine/algorithms/lns/recombination.hpp"
#include "engine/algorithms/lns/relocation.hpp"
#include "engine/algorithms/lns/scouting.hpp"
#include "engine/algorithms/lns/split_cooling.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {
namespace {

/// A search starts hot enough to melt its solution, and a polish does not.
enum class Pass { search, polish };

double heat_of(Pass pass) {
  return pass == Pass::polish ? polishing_heat : 1;
}

class Race {
 public:
  explicit Race(SearchContext& context)
      : context_(context),
        budget_(context.budget()),
        retailers_(static_cast<double>(context.instance().retailers.size())),
        field_(scout(context)) {}

  /// Returns the time that each phase took.
  Metrics run() {
    end_phase("scouting");
    if (field_.empty()) return metrics_;
    halve(halving_share * (final_until - budget_.used()));
    end_phase("halving");
    const double scouting = context_.parameters().scouting;
    relocate_leader(std::max(budget_.used() + least_relocating * scouting,
                             std::min(relocating_until * scouting, latest_scouting)));
    if (can_breed()) {
      improve(select_contenders(founding_sets), founding_coolings, Pass::search,
              founding_share * (final_until - budget_.used()));
      results_.push_back(context_.best());
      enter(field_, breed(context_, std::move(results_), final_until));
    } else {
      cool_leader(Pass::search, final_until);
    }
    end_phase("searching");
    if (context_.best().is_feasible()) enter(field_, context_.best());
    relocate_leader(budget_.used() + least_relocating * scouting);
    if (context_.keeps_routes() && context_.best().is_feasible() && budget_.used() < 1) {
      const std::size_t leaders = select_contenders(partitioned_sets);
      for (Candidate& found :
           recombine(context_, std::span(field_).first(leaders), partitioning_share))
        enter(field_, std::move(found));
    }
    end_phase("recombining");
    cool_leader(Pass::polish, 1);
    end_phase("polishing");
    return metrics_;
  }

 private:
  void end_phase(const std::string& name) {
    const double now = budget_.stop().elapsed();
    metrics_[name + "_seconds"] += now - std::exchange(phase_start_, now);
  }

  void relocate_leader(double until) {
    select_contenders(1);
    enter(field_, relocate(context_, field_.front(), std::min(until, 1.0)));
    end_phase("relocating");
  }

  /// Successive halving. With 16 runners, say, the rounds have 16, 8 and 4 coolings. Each round has
  /// an equal part of the share, so the coolings get twice as long as the field gets smaller. It
  /// ends early once the leader has no contender.
  void halve(double share) {
    const double iterations = share * budget_.expected_iterations();
    const auto rounds_for = [](std::size_t runners) {
      return static_cast<double>(std::countr_zero(runners) - 1);
    };
    std::size_t runners = most_runners;
    while (runners > 2 && iterations / (rounds_for(runners) * static_cast<double>(runners)) <
                              first_round_effort * retailers_)
      runners /= 2;
    for (const double rounds = rounds_for(runners); runners > 2; runners /= 2) {
      const std::size_t contenders = select_contenders(runners);
      if (contenders == 1) return;
      improve(contenders, runners, Pass::search, share / rounds);
    }
  }

  [[nodiscard]] bool can_breed() const {
    const Candidate& best = context_.best();
    return context_.parameters().recombine && best.is_feasible() &&
           (final_until - budget_.used()) * budget_.expected_iterations() >=
               least_breeding_effort * retailers_ *
                   static_cast<double>(best.solution.routes.size());
  }

  /// Spends the budget up to `until` on one cooling in parts. A solution that is too small for that
  /// gets two coolings, so that two threads have work; a close contender takes the second.
  void cool_leader(Pass pass, double until) {
    const std::size_t contenders = select_contenders(pass == Pass::polish ? 1 : 2);
    Candidate& leader = field_.front();
    const bool is_large =
        leader.is_feasible() && parts_for(context_.instance(), leader.solution) > 1;
    if (is_large) {
      leader = cool_in_parts(context_, leader, heat_of(pass), until);
    } else {
      improve(contenders, 2, pass, until - budget_.used());
    }
  }

  /// Sorts the field, and counts those of the first `most` that are close enough to the leader.
  std::size_t select_contenders(std::size_t most) {
    sort_rising(field_, &Candidate::cost);
    const double leader = field_.front().cost;
    const double margin =
        contender_margin * std::sqrt(static_cast<double>(most)) * std::abs(leader);
    std::size_t count = 1;
    while (count < std::min(most, field_.size()) && field_[count].cost <= leader + margin) ++count;
    return count;
  }

  /// Deals at least so many coolings out to the first candidates of the field, each of which keeps
  /// its best result.
  void improve(std::size_t contenders, std::size_t count, Pass pass, double share) {
    if (budget_.used() >= 1) return;
    std::vector<Cooling> coolings;
    for (std::size_t i = 0; i < budget_.width(count); ++i) {
      const Candidate& runner = field_[i % contenders];
      coolings.push_back(context_.plan(runner.depots, runner.solution, heat_of(pass)));
      // Each runner has one plain cooling first.
      if (pass == Pass::search && i >= contenders)
        coolings.back().squeeze = context_.draw_squeeze();
    }
    std::size_t dealt = 0;
    for (Candidate& result : context_.improve(coolings, {share})) {
      Candidate& runner = field_[dealt++ % contenders];
      if (result.cost <= runner.cost) runner = result;
      results_.push_back(std::move(result));
    }
  }

  SearchContext& context_;
  Budget& budget_;
  double retailers_;
  std::vector<Candidate> field_;    ///< The best solution of each set.
  std::vector<Candidate> results_;  ///< Of every cooling since the scouting.
  double phase_start_ = 0;
  Metrics metrics_;
};

}  // namespace

SearchResult race(const Instance& instance, const Parameters& parameters, Random& random,
                  const Stop& stop, Trace& trace) {
  SearchContext context(instance, parameters, random, stop, trace);
  Metrics metrics = Race(context).run();
  const Candidate& best = context.best();
  if (!best.is_feasible()) throw SearchGaveUp();
  return {.solution = best.solution,
          .cost = best.cost,
          .evaluations = context.budget().done(),
          .crew_time = context.budget().crew_time(),
          .metrics = std::move(metrics)};
}

}  // namespace clrip::lns
