#include "analysis/inference/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/inference/design.hpp"
#include "analysis/inference/effects.hpp"
#include "analysis/inference/kinds.hpp"
#include "analysis/inference/new_records.hpp"
#include "analysis/inference/ranking_text.hpp"
#include "analysis/inference/standings.hpp"
#include "analysis/shared_instances.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/tables/rank_table.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Between two settings, the finding on their one comparison says it all.
constexpr std::size_t fewest_settings_for_advice = 3;

Table summary_table(const Observations& observations) {
  const Study& study = observations.study();
  const std::vector<std::string> keys =
      study.axes.empty() ? std::vector<std::string>{"algorithm"} : study.axes;
  Table table{study.name + "-summary", "Cost in each cell", keys};
  table.keys = keys.size();
  table.header.insert(table.header.end(), {"basis", "best", "mean", "median", "sd", "95% low",
                                           "95% high", "runs left out"});
  const Sample shared = on_shared_instances(observations, observations.compared(), keys);
  for (const Group& group : observations.group(observations.compared(), keys)) {
    const Pairing pairing = pair_up(observations, {common_runs(group.members, shared)}, "cost");
    const std::vector<double> costs = pairing.column(0);
    std::vector<Cell>& row = table.rows.emplace_back();
    std::ranges::transform(group.levels, std::back_inserter(row), Cell::of_level);
    row.push_back({pairing.basis()});
    const auto add = [&](double value) { row.push_back(Cell::amount(value)); };
    if (!costs.empty())
      std::ranges::for_each(std::array{std::ranges::min(costs), mean(costs), median(costs)}, add);
    if (const auto interval = mean_interval(costs)) {
      // No mean of runs on one instance lies below that instance's bound.
      const bool is_one_case = Observations::by_case(group.members).size() == 1;
      const double least =
          is_one_case ? observations.bound(pairing.first_cases.front()).value_or(0) : 0;
      std::ranges::for_each(std::array{standard_deviation(costs).value_or(0),
                                       std::max(interval->low, least), interval->high},
                            add);
    }
    row.resize(table.header.size() - 1, {"n/a"});
    row.push_back({Tally(group.members).shortfall()});
  }
  table.notes.emplace_back(
      "Where the basis is instances, each figure is over their mean costs. The interval is for the "
      "mean.");
  if (shared.size() < observations.compared().size())
    table.notes.emplace_back(shared_instances_note);
  return table;
}

/// The runs that did not have what their limits say: disturbed and stopped ones, and those of a
/// solver that took more cores than its entry asks for.
void describe_timing(const Observations& observations, Analysis& analysis) {
  // Starting a process alone can use a tenth of a second on another core.
  constexpr double spare_seconds = 0.1;
  constexpr double spare_cores = 0.2;
  for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
    std::map<std::string, std::size_t> counts;
    for (const Observation* one : algorithm.members) {
      if (one->result == nullptr) continue;
      const RunResult& result = *one->result;
      const double cores =
          parse_number(observations.study().level(one->run, "threads")).value_or(1);
      if (result.disturbed) ++counts["paused or ran short of CPU time under a time limit"];
      if (result.stopped && result.is_ok())
        ++counts["had to be stopped at the time limit; the best plan written by then counts"];
      if (result.cpu_seconds > (cores + spare_cores) * result.wall_seconds + spare_seconds)
        ++counts["used more cores than the entry's 'threads'"];
    }
    for (const auto& [what, count] : counts) {
      analysis.findings.push_back(fmt::format("Of the {} of {}, {} {}.",
                                              counted(algorithm.members.size(), "run"),
                                              algorithm.levels[0], count, what));
    }
  }
}

/// The mean gap on each instance that has one.
std::vector<double> gaps_of(const Observations& observations, const Sample& runs) {
  std::vector<double> gaps;
  for (const Sample& of_case : Observations::by_case(runs)) {
    const std::vector<double> values = values_of(of_case, observations.measure("gap"));
    if (!values.empty()) gaps.push_back(mean(values));
  }
  return gaps;
}

/// An algorithm with several settings gets the best and the worst of them, since no run has the
/// mean of all.
void describe_gaps(const Observations& observations, Analysis& analysis) {
  const Sample shared =
      on_shared_instances(observations, observations.compared(), setup_keys(observations.study()));
  const bool is_optimum = std::ranges::all_of(shared, [&](const Observation* one) {
    const ReferenceKind kind = observations.reference_kind(one->run.case_index);
    return kind == ReferenceKind::optimum || kind == ReferenceKind::none;
  });
  const std::string reference = is_optimum ? "proven optimum" : observations.reference_name();
  const std::vector<Group> algorithms = by_algorithm(observations, shared);
  std::vector<std::string> clauses;
  std::size_t instances = 0;
  for (const Group& algorithm : algorithms) {
    const Sample planned =
        observations.select(observations.compared(), {{"algorithm", algorithm.levels[0]}});
    std::vector<std::string> keys = setup_keys(observations.study());
    std::erase_if(keys, [&](const std::string& key) {
      return observations.group(planned, {&key, 1}).size() < 2;
    });
    std::vector<std::pair<std::string, std::vector<double>>> settings;
    for (const Group& setting : observations.group(algorithm.members, keys)) {
      if (std::vector<double> gaps = gaps_of(observations, setting.members); !gaps.empty())
        settings.emplace_back(describe_levels(keys, setting.levels), std::move(gaps));
    }
    if (settings.empty()) continue;
    sort_rising(settings, [](const auto& setting) { return mean(setting.second); });
    const auto& [name, gaps] = settings.front();
    instances = gaps.size();
    const auto [least, most] = std::ranges::minmax(gaps);
    if (settings.size() > 1) {
      clauses.push_back(fmt::format("{} from {} ({}) to {} ({})", algorithm.levels[0],
                                    gap_text(mean(gaps)), name,
                                    gap_text(mean(settings.back().second)), settings.back().first));
    } else {
      clauses.push_back(fmt::format(
          "{}{} {}{}", algorithm.levels[0], name.empty() ? "" : " with " + name,
          gap_text(mean(gaps)),
          gaps.size() == 1 || algorithms.size() > 1
              ? ""
              : fmt::format(", from {} to {} by instance", gap_text(least), gap_text(most))));
    }
  }
  if (clauses.empty()) return;
  const bool has_all =
      shared.size() == observations.compared().size() && !observations.study().is_sequential();
  analysis.findings.push_back(fmt::format(
      "Mean cost above the {}{}: {}.", reference,
      has_all ? "" : ", on " + counted(instances, "shared instance"), join(clauses, "; ")));
}

void describe_effects(const Observations& observations, Analysis& analysis) {
  const Study& study = observations.study();
  const std::optional<Decision>& decision = analysis.decision;
  for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
    const std::string& name = algorithm.levels[0];
    const bool is_in_advice =
        decision && decision->no_verdict.empty() && decision->effects_are_of == algorithm.members;
    const Effects effects =
        is_in_advice ? decision->effects : effects_in(observations, algorithm.members);
    if (std::optional<Table> table = effects.table(study.name, name))
      analysis.tables.push_back(std::move(*table));
    const std::string text = effects.is_full_grid && !is_in_advice ? effects.text() : "";
    if (text.empty()) continue;
    analysis.findings.push_back(
        fmt::format("What matters to {}{}: {}{}", name,
                    effects.pairing.is_sequential()
                        ? ", on the " + effects.pairing.basis() + " that all its settings ran"
                        : "",
                    text, effects.unfairness.empty() ? effects.pairing.caveats() : ""));
  }
}

}  // namespace

Analysis analyse(const Observations& observations) {
  Analysis analysis;
  if (const std::string shortfall = observations.tally().shortfall(); !shortfall.empty()) {
    analysis.findings.push_back(
        fmt::format("Of {}, {}.", counted(observations.planned().size(), "run"), shortfall));
  }
  describe_timing(observations, analysis);
  for (std::string& finding : judge_records(observations))
    analysis.findings.push_back(std::move(finding));
  if (observations.study().is_race()) return analysis;
  describe_gaps(observations.common(), analysis);
  Ranking ranking = rank_settings(observations);
  const auto add = [&](std::vector<std::string> findings) {
    std::ranges::move(findings, std::back_inserter(analysis.findings));
  };
  const Study& study = observations.study();
  const bool is_to_decide = study.margin > 0;
  if (is_to_decide)
    analysis.ending =
        ending_text(observations, standings_of(observations, ranking, judge_claims(observations)));
  add(findings_on_missing(ranking));
  if (!ranking.places.empty()) {
    analysis.tables.push_back(ranking_table(ranking, observations.study().name));
    if (std::optional<Table> table = rank_table(ranking, study.name))
      analysis.tables.push_back(std::move(*table));
    if (!study.is_brief) analysis.kinds = finding_on_kinds(observations, ranking);
    if (!is_to_decide && !ranking.all_fail_too_often &&
        (study.is_brief || ranking.places.size() < fewest_settings_for_advice)) {
      add(findings_on_leader(ranking));
    } else {
      analysis.decision = decide(observations, std::move(ranking));
    }
  }
  for (const std::string& text : {analysis.ending, analysis.kinds}) {
    if (!analysis.decision && !text.empty()) analysis.findings.push_back(text);
  }
  describe_effects(observations, analysis);
  note_common_instances(observations,
                        analysis.summary.emplace(summary_table(observations.common())));
  return analysis;
}

}  // namespace clrip
