#include "analysis/inference/standings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/inference/design.hpp"
#include "analysis/inference/failed_runs.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// No test can allow for a kind of instance that has not shown up. After n instances, such a kind
/// may still be as common as 3 in n. So a comparison goes on while that many instances, with this
/// difference in per cent the other way, would overturn it.
constexpr double unseen_instances = 3;
constexpr double unseen_difference = 25;
/// The leader's closest rival goes on beyond this, and so shows up the leader's rare bad runs.
constexpr std::size_t enough_for_the_unseen = 32;
constexpr std::size_t most_open_named = 3;

/// The pairs after which the unseen no longer keeps a comparison going.
/// `to_overturn` is how far the mean would have to move.
std::size_t pairs_for_the_unseen(const Study& study, const Difference& difference,
                                 double to_overturn, std::size_t most) {
  if (study.least_turns > 0 || study.margin == 0) return 0;
  if (difference.scale == Difference::Scale::plain) return enough_for_the_unseen;
  const double pairs = unseen_instances * unseen_difference / to_overturn;
  return static_cast<std::size_t>(std::ceil(std::min(pairs, static_cast<double>(most))));
}

/// The setting whose costs lie furthest below the means of their instances. That needs no instance
/// on which all have run.
std::string favourite_in(const Observations& observations) {
  const Measure cost = observations.measure("cost");
  std::map<std::size_t, double> usual;
  for (const Sample& runs : Observations::by_case(observations.compared())) {
    if (const std::vector<double> costs = values_of(runs, cost); !costs.empty())
      usual[runs.front()->run.case_index] = mean(costs);
  }
  const Measure excess = [&](const Observation& one) -> std::optional<double> {
    if (!one.is_ok()) return std::nullopt;
    return change(usual[one.run.case_index], one.result->cost, usual[one.run.case_index], true);
  };
  std::pair<double, std::string> best = {0, ""};
  for (const Group& setting : by_setup(observations, observations.compared())) {
    if (const std::vector<double> values = values_of(setting.members, excess); !values.empty())
      best = std::min(best, {mean(values), setting.levels[0]});
  }
  return best.second;
}

class StandingsBuilder {
 public:
  explicit StandingsBuilder(const Observations& observations)
      : observations_(observations), study_(observations.study()) {
    standings_.settings =
        static_cast<std::size_t>(std::ranges::count(study_.setups, false, &Setup::is_reference));
  }

  void add(const Ranking& ranking) {
    if (ranking.places.empty()) {
      if (ranking.lacks_common_instance) standings_.favourite = favourite_in(observations_);
      for (std::size_t setup = 0; standings_.settings > 1 && setup < study_.setups.size(); ++setup)
        want(setup, study_.most_turns);
      return;
    }
    standings_.all_fail_too_often = ranking.all_fail_too_often;
    if (ranking.all_fail_too_often) return;
    standings_.leader = ranking.leader().side.name;
    standings_.leading_setup = ranking.leader().setup;
    for (const Place& rival : std::span(ranking.places).subspan(1)) {
      const Difference& extra = rival.comparison.difference;
      standings_.instances = std::max(standings_.instances, extra.pairs());
      standings_.basis = ranking.pairing.basis_of(standings_.instances);
      const bool is_open = study_.is_sequential() ? rival.may_win() : !rival.is_ruled_out();
      if (is_open) standings_.open_rivals.push_back(rival.side.name);
      if (!rival.is_contender) continue;
      want(rival.comparison, is_open,
           is_open ? extra.pairs_to_tell_from(-study_.margin, 1) : std::nullopt,
           pairs_for_the_unseen(
               study_, extra, std::abs(extra.effect) + study_.margin,
               &rival == &ranking.places[1] ? study_.most_turns : enough_for_the_unseen));
      if (!study_.is_sequential() || !is_reliability_in_doubt(study_, ranking.leader(), rival))
        continue;
      standings_.is_reliability_open = true;
      const Place& wanted = study_.max_failure_rate < 0 ? rival : ranking.leader();
      want(wanted.setup, 2 * wanted.reach);
    }
    // The advice states the gain over the defaults, so they go on until a large one is shown.
    if (const std::optional<Baseline> baseline = baseline_for(study_, ranking, 0)) {
      const Place& defaults = ranking.places[baseline->place];
      if (defaults.is_contender && defaults.extra_cost() > 2 * study_.margin &&
          defaults.comparison.outcome() == Comparison::Outcome::open) {
        want(defaults.comparison, true,
             defaults.comparison.difference.pairs_to_tell_from(0, ranking.places.size() - 1));
      }
    }
  }

  void add(const Verdict& verdict) {
    const Judgement& judgement = verdict.as_run;
    if (judgement.answer == Answer::not_testable) return;
    ++standings_.claims;
    const bool is_open = judgement.answer == Answer::inconclusive;
    if (is_open) standings_.open_claims.push_back(verdict.claim());
    for (const Evidence& one : judgement.evidence) {
      // One comparison refutes a claim, but it takes them all to support it.
      const bool counts = is_open || (judgement.answer == Answer::supported && !one.is_step) ||
                          &one == &judgement.evidence.front();
      if (counts)
        want(one.comparison, is_open && one.answer == Answer::inconclusive,
             is_open ? judgement.blocks_to_decide() : std::nullopt);
    }
  }

  Standings finish() && { return std::move(standings_); }

 private:
  /// For a comparison that is to show a sign.
  void want(const Comparison& comparison, bool is_open, std::optional<std::size_t> estimate) {
    const double to_overturn = std::max(std::abs(comparison.difference.effect), study_.margin);
    want(comparison, is_open, estimate,
         pairs_for_the_unseen(study_, comparison.difference, to_overturn, enough_for_the_unseen));
  }

  void want(const Comparison& comparison, bool is_open, std::optional<std::size_t> estimate,
            std::size_t least) {
    for (const std::size_t setup : comparison.pairing.hindmost) {
      if (is_open || study_.setups[setup].reach < least)
        want(setup, std::max(least, is_open ? estimate.value_or(study_.most_turns) : 0));
    }
  }

  void want(std::size_t setup, std::size_t instances) {
    const std::size_t reach = study_.setups[setup].reach;
    if (reach >= study_.most_turns) return;
    std::size_t& goal = standings_.wanted[setup];
    goal = std::max(goal, std::clamp(instances, reach + 1, study_.most_turns));
  }

  const Observations& observations_;
  const Study& study_;
  Standings standings_;
};

std::string share_text(std::size_t part, std::size_t whole, const std::string& noun,
                       bool are_others) {
  if (whole == 1) return are_others ? "the other " + noun : "the " + noun;
  return fmt::format("{} the {}{}", part == whole ? "all" : std::to_string(part) + " of",
                     are_others ? "other " : "", counted(whole, noun));
}

}  // namespace

std::string Standings::text() const {
  std::vector<std::string> open;
  if (!open_rivals.empty())
    open.push_back(share_text(open_rivals.size(), settings - 1, "setting", true));
  if (is_reliability_open) open.emplace_back("its failures");
  if (!open_claims.empty()) open.push_back(share_text(open_claims.size(), claims, "claim", false));
  std::vector<std::string> sentences;
  if (!leader.empty()) sentences.push_back(fmt::format("On {}, {} leads.", basis, leader));
  if (!favourite.empty()) sentences.push_back("So far, " + favourite + " looks the cheapest.");
  if (!open.empty()) sentences.push_back("Still open: " + listed(open) + '.');
  return join(sentences, " ");
}

double Standings::further_runs(const Observations& observations) const {
  std::map<std::size_t, double> planned;
  for (const Observation& one : observations.planned()) ++planned[one.run.setup_index];
  double runs = 0;
  for (const auto& [setup, goal] : wanted) {
    const auto reach = static_cast<double>(observations.study().setups[setup].reach);
    runs += planned[setup] * (static_cast<double>(goal) / reach - 1);
  }
  return runs;
}

Standings standings_of(const Observations& observations, const Ranking& ranking,
                       const std::vector<Verdict>& verdicts) {
  StandingsBuilder builder(observations);
  builder.add(ranking);
  for (const Verdict& verdict : verdicts) builder.add(verdict);
  return std::move(builder).finish();
}

Standings standings_of(const Observations& observations) {
  return standings_of(observations, rank_settings(observations), judge_claims(observations));
}

std::string ending_text(const Observations& observations, const Standings& standings) {
  const Study& study = observations.study();
  const std::size_t reach = std::ranges::max_element(study.setups, {}, &Setup::reach)->reach;
  const std::string effort =
      fmt::format("{} on {} of the {}", counted(observations.planned().size(), "run"),
                  reach == study.most_turns ? "all" : std::to_string(reach),
                  counted(study.most_turns, "instance"));
  if (observations.tally().missing > 0 || !standings.wanted.empty())
    return "The study has not ended; run it again to go on. " + standings.text();
  if (standings.is_decided()) return "Decided after " + effort + '.';
  if (standings.all_fail_too_often) return "Stopped after " + effort + '.';
  std::vector<std::string> open;
  if (standings.settings > 1 && standings.leader.empty())
    open.emplace_back("which setting is best");
  if (!standings.open_rivals.empty()) {
    open.push_back(fmt::format("whether the leader costs over {}% more than {}", study.margin,
                               join(first_few(standings.open_rivals, most_open_named), "; ")));
  }
  if (standings.is_reliability_open)
    open.emplace_back("whether the leader fails more often than others");
  std::vector<std::string> claims = standings.open_claims;
  for (std::string& claim : claims) claim = fmt::format("\"{}\"", claim);
  if (!claims.empty())
    open.push_back((claims.size() == 1 ? "the claim " : "the claims ") +
                   listed(first_few(claims, most_open_named)));
  return fmt::format(
      "Not decided: the instances ran out after {}. Still open: {}. Raise count or add files, and "
      "run "
      "it again to go on from here.",
      effort, join(open, "; and "));
}

}  // namespace clrip
