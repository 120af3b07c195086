#include "analysis/inference/comparisons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "analysis/inference/design.hpp"
#include "analysis/inference/difference.hpp"
#include "analysis/inference/fairness.hpp"
#include "analysis/inference/ranking.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

const Cell too_few{"not enough data"};

Table summary_table(const Observations& observations) {
  const Study& study = observations.study();
  const std::vector<std::string> keys =
      study.axes.empty() ? std::vector<std::string>{"algorithm"} : study.axes;
  Table table{study.name + "-summary", "Cost in each cell", keys};
  table.header.insert(table.header.end(), {"basis", "best", "mean", "median", "sd", "95% low",
                                           "95% high", "runs left out"});
  for (const Group& group : observations.group(observations.compared(), keys)) {
    const Pairing pairing = pair_up(observations, {group.members}, "cost");
    const std::vector<double> costs = pairing.column(0);
    std::vector<Cell>& row = table.rows.emplace_back();
    std::ranges::transform(group.levels, std::back_inserter(row), Cell::of_level);
    row.push_back({pairing.basis()});
    const auto add = [&](double value) { row.push_back(Cell::fixed(value, 2)); };
    if (!costs.empty())
      std::ranges::for_each(std::array{std::ranges::min(costs), mean(costs), median(costs)}, add);
    if (const auto interval = mean_interval(costs)) {
      std::ranges::for_each(
          std::array{standard_deviation(costs).value_or(0), interval->low, interval->high}, add);
    }
    row.resize(table.header.size() - 1, {"n/a"});
    row.push_back({pairing.runs.shortfall()});
  }
  table.notes.emplace_back(
      "Where the basis is instances, each figure is over their mean costs. The interval is for the "
      "mean.");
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

void describe_gaps(const Observations& observations, Analysis& analysis) {
  for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
    std::vector<double> gaps;
    bool is_optimum = true;
    for (const Sample& runs : Observations::by_case(algorithm.members)) {
      const std::vector<double> values = values_of(runs, observations.measure("gap"));
      if (values.empty()) continue;
      gaps.push_back(mean(values));
      is_optimum = is_optimum && observations.reference_kind(runs.front()->run.case_index) ==
                                     ReferenceKind::optimum;
    }
    if (gaps.empty()) continue;
    const auto percent = [](double gap) {
      return Cell::fixed(gap, std::abs(gap) < 1 ? 3 : 1).text + '%';
    };
    const std::string range = gaps.size() == 1 ? ""
                                               : fmt::format(", from {} to {} by instance",
                                                             percent(std::ranges::min(gaps)),
                                                             percent(std::ranges::max(gaps)));
    analysis.findings.push_back(fmt::format(
        "The runs of {} average {} above the {}{}.", algorithm.levels[0], percent(mean(gaps)),
        is_optimum ? "proven optimum" : observations.reference_name(), range));
  }
}

void measure_effects(const Observations& observations, const Group& algorithm, Analysis& analysis) {
  std::vector<Factor> factors = factors_of(observations, algorithm.members);
  // That larger instances cost more is no finding, and would swamp the rest.
  std::erase_if(factors, [](const Factor& factor) { return factor.is_size(); });
  if (factors.size() < 2 || !is_full_factorial(observations, algorithm.members, factors)) return;
  const std::vector<Group> cells = observations.group(algorithm.members, keys_of(factors));
  const Pairing pairing = pair_up(observations, members_of(cells), "cost");
  if (pairing.blocks.empty()) return;
  std::vector<std::string> names;
  names.reserve(cells.size());
  for (const Group& cell : cells) names.push_back(describe_levels(keys_of(factors), cell.levels));
  if (const std::string why = unequal_means(observations, members_of(cells), names, "cost");
      !why.empty()) {
    analysis.findings.push_back("Which settings matter to " + algorithm.levels[0] + "? " +
                                no_verdict_text(why, ""));
    return;
  }
  const BlockMatrix costs = pairing.centred();
  double variation = 1e-300;
  for (const std::vector<double>& block : costs)
    variation = std::inner_product(block.begin(), block.end(), block.begin(), variation);

  const auto levels = number_levels(cells);
  std::vector<std::pair<std::string, FactorialEffect>> effects;
  for (std::size_t a = 0; a < factors.size(); ++a) {
    effects.emplace_back(factors[a].name(), factorial_effect(costs, {&levels[a], 1}));
    for (std::size_t b = 0; b < a; ++b) {
      effects.emplace_back(factors[b].name() + " with " + factors[a].name(),
                           factorial_effect(costs, std::array{levels[b], levels[a]}));
    }
  }
  sort_rising(effects, [](const auto& effect) { return -effect.second.sum_of_squares; });
  std::vector<double> p_values(effects.size());
  std::ranges::transform(effects, p_values.begin(),
                         [](const auto& effect) { return effect.second.p; });
  p_values = holm(p_values);
  const bool is_enough = costs.size() >= 3;
  Table table{observations.study().name + "-effects-" + algorithm.levels[0],
              "Main effects and interactions of " + algorithm.levels[0],
              {"term", "range of effect %", "share of variation %", "F", "p (Holm)"}};
  std::vector<std::string> significant;
  for (std::size_t i = 0; i < effects.size(); ++i) {
    const auto& [name, effect] = effects[i];
    table.rows.push_back({{name},
                          Cell::fixed(effect.range, 2),
                          Cell::fixed(100 * effect.sum_of_squares / variation, 1),
                          is_enough ? Cell::significant(effect.f) : Cell{"n/a"},
                          is_enough ? Cell{p_text(p_values[i]), p_values[i]} : too_few});
    if (p_values[i] < significance)
      significant.push_back(fmt::format("{} ({:.1f}% of cost)", name, effect.range));
  }
  table.notes.push_back(fmt::format("Repeated-measures analysis of variance on {}.{}",
                                    pairing.basis(), pairing.caveats()));
  analysis.tables.push_back(std::move(table));
  if (!is_enough) return;
  analysis.findings.push_back(fmt::format("Significant effects on {}: {}.{}", algorithm.levels[0],
                                          significant.empty() ? "none" : join(significant, ", "),
                                          pairing.caveats()));
}

}  // namespace

Analysis analyse(const Observations& observations) {
  Analysis analysis;
  if (const std::string shortfall = observations.tally().shortfall(); !shortfall.empty()) {
    analysis.findings.push_back(
        fmt::format("Of {}, {}.", counted(observations.planned().size(), "run"), shortfall));
  }
  describe_timing(observations, analysis);
  if (observations.study().is_race()) return analysis;
  describe_gaps(observations, analysis);
  const Contest contest(observations);
  analysis.decision = decide(observations, contest);
  rank_settings(observations, contest, analysis);
  for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
    measure_effects(observations, algorithm, analysis);
  }
  analysis.tables.push_back(summary_table(observations));
  return analysis;
}

}  // namespace clrip
