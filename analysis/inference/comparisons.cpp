#include "analysis/inference/comparisons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "analysis/inference/design.hpp"
#include "analysis/inference/pairing.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_settings_for_all_pairs = 30;
constexpr std::size_t most_bootstraps = 200;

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
    std::vector<double> costs;
    for (const std::vector<double>& block : pairing.blocks) costs.push_back(block.front());
    std::vector<Cell>& row = table.rows.emplace_back();
    std::ranges::transform(group.levels, std::back_inserter(row), Cell::of_level);
    row.push_back({pairing.basis()});
    const auto add = [&](double value) { row.push_back(Cell::fixed(value, 2)); };
    if (!costs.empty())
      std::ranges::for_each(std::array{std::ranges::min(costs), mean(costs), median(costs)}, add);
    if (const auto interval = student_interval(costs)) {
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

void describe_gaps(const Observations& observations, Analysis& analysis) {
  for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
    std::vector<double> gaps;
    bool is_optimum = true;
    for (const Sample& runs : Observations::by_case(algorithm.members)) {
      const std::vector<double> values = values_of(runs, observations.measure("gap"));
      if (values.empty()) continue;
      gaps.push_back(mean(values));
      is_optimum = is_optimum && observations.is_proven(runs.front()->run.case_index);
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
        is_optimum ? "proven optimum" : "best-known cost or lower bound", range));
  }
}

/// The adjusted p-value of each setting against the leader. While there are few, all pairs count
/// in the adjustment, since the leader was picked after the fact.
std::vector<double> against_leader(const Pairing& pairing, const std::vector<std::size_t>& order) {
  std::vector<double> raw;
  for (std::size_t i = 0; i < (order.size() <= most_settings_for_all_pairs ? order.size() : 1);
       ++i) {
    for (std::size_t j = i + 1; j < order.size(); ++j)
      raw.push_back(wilcoxon(differences(pairing, order[i], order[j])).p);
  }
  std::vector<double> adjusted = holm(raw);
  adjusted.resize(order.size() - 1);
  return adjusted;
}

void rank_settings(const Observations& observations, Analysis& analysis) {
  const std::vector<Group> settings = by_setup(observations, observations.compared());
  if (settings.size() < 2) return;
  const Pairing pairing = pair_up(observations, members_of(settings), "cost");
  const bool is_enough = pairing.blocks.size() >= fewest_pairs;
  if (!is_enough) {
    analysis.findings.push_back(fmt::format(
        "Not enough data to test which setting is cheapest: {}, where a test needs {}.{}",
        pairing.basis(), fewest_pairs, pairing.caveats()));
  }
  if (pairing.blocks.empty()) return;
  const FriedmanTest test = friedman(pairing.blocks);
  std::vector<std::size_t> order(settings.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return test.mean_ranks[i]; });
  const std::vector<double> p_values = against_leader(pairing, order);

  Table table{observations.study().name + "-ranking",
              "Settings by rank, each against the first",
              {"setting", "mean rank", "extra cost", "95% interval", "rank-biserial", "p (Holm)"}};
  table.rows.push_back(
      {{settings[order[0]].levels[0]}, Cell::fixed(test.mean_ranks[order[0]], 2), {}, {}, {}, {}});
  for (std::size_t i = 1; i < order.size(); ++i) {
    const Comparison comparison = compare(pairing, order[i], order[0], i < most_bootstraps);
    table.rows.push_back({{settings[order[i]].levels[0]},
                          Cell::fixed(test.mean_ranks[order[i]], 2),
                          {comparison.effect_text(), comparison.effect},
                          {comparison.interval_text()},
                          Cell::fixed(comparison.test.effect, 2),
                          is_enough ? Cell{p_text(p_values[i - 1]), p_values[i - 1]} : too_few});
  }
  table.notes.push_back(
      fmt::format("Wilcoxon's test on {}, adjusted over {}.{}", pairing.basis(),
                  order.size() <= most_settings_for_all_pairs ? "all pairs" : "these comparisons",
                  pairing.caveats()));
  analysis.tables.push_back(table);
  if (!is_enough) return;
  const std::size_t family = order.size() <= most_settings_for_all_pairs
                                 ? order.size() * (order.size() - 1) / 2
                                 : order.size() - 1;
  const auto beaten = std::ranges::count_if(p_values, [](double p) { return p < significance; });
  const std::string against =
      order.size() == 2
          ? fmt::format("; {} costs {} (p {}; {})", table.rows[1][0].text, table.rows[1][2].text,
                        p_text(p_values[0]), pairing.basis()) +
                (beaten == 0 ? ", which is not significant" : "")
          : fmt::format(
                ", and is significantly cheaper than {} of the other {} (Friedman p {}; {})",
                beaten, order.size() - 1, p_text(test.p), pairing.basis());
  analysis.findings.push_back(
      fmt::format("{} ranks first{}.{}", table.rows[0][0].text, against,
                  power_warning(pairing.blocks.size(), family) + pairing.caveats()));
}

/// For each key, the number of each cell's level.
std::vector<std::vector<std::size_t>> number_levels(const std::vector<Group>& cells) {
  std::vector<std::vector<std::size_t>> factors(cells.front().levels.size());
  for (std::size_t f = 0; f < factors.size(); ++f) {
    std::map<std::string, std::size_t> numbers;
    for (const Group& cell : cells)
      factors[f].push_back(numbers.emplace(cell.levels[f], numbers.size()).first->second);
  }
  return factors;
}

void measure_effects(const Observations& observations, const Group& algorithm, Analysis& analysis) {
  std::vector<Factor> factors = factors_of(observations, algorithm.members);
  // That larger instances cost more is no finding, and would swamp the rest.
  std::erase_if(factors, [](const Factor& factor) { return factor.is_size(); });
  if (factors.size() < 2 || !is_full_factorial(observations, algorithm.members, factors)) return;
  const std::vector<Group> cells = observations.group(algorithm.members, keys_of(factors));
  const Pairing pairing = pair_up(observations, members_of(cells), "cost");
  if (pairing.blocks.empty()) return;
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
  std::ranges::stable_sort(effects, {},
                           [](const auto& effect) { return -effect.second.sum_of_squares; });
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
  if (observations.study().is_race()) return analysis;
  describe_gaps(observations, analysis);
  rank_settings(observations, analysis);
  for (const Group& algorithm : by_algorithm(observations, observations.compared())) {
    measure_effects(observations, algorithm, analysis);
  }
  analysis.tables.push_back(summary_table(observations));
  return analysis;
}

}  // namespace clrip
