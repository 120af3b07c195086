#include "analysis/inference/equal_time.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/fairness.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A variant and a replicate. The runs that share them are stopped at the same time.
using Match = std::pair<std::size_t, std::size_t>;

/// For each match, the CPU seconds after which the quickest treatment has ended all its runs.
std::map<Match, double> time_allowed(const std::vector<Sample>& treatments,
                                     const std::map<std::size_t, std::size_t>& variants) {
  std::map<Match, double> allowed;
  for (const Sample& treatment : treatments) {
    std::map<Match, double> longest;
    for (const Observation* one : treatment) {
      if (!one->is_ok()) continue;
      double& seconds = longest[{variants.at(one->run.case_index), one->run.replicate}];
      seconds = std::max(seconds, one->result->cpu_seconds);
    }
    for (const auto& [match, seconds] : longest) {
      double& least = allowed.emplace(match, seconds).first->second;
      least = std::min(least, seconds);
    }
  }
  return allowed;
}

}  // namespace

std::string EqualTime::ratio_text() const {
  const std::size_t slower = time_ratio > 1 ? 0 : 1;
  return fmt::format("{} takes {:.{}f} times the CPU time of {}", comparison.names[slower],
                     times_as_long(), times_as_long() < 10 ? 1 : 0, comparison.names[1 - slower]);
}

std::string EqualTime::why_not_text() const {
  return fmt::format(
      "There is no figure at equal time, since {} had no plan when the other side ended.",
      counted(unsolved, "run"));
}

std::vector<Cell> EqualTime::cells() const {
  if (!comparison.unfairness.empty()) return {{"n/a"}, {"other machines"}};
  const Difference& difference = comparison.difference;
  Cell interval = difference.interval_cell();
  if (unsolved > 0) {
    interval.text = "n/a";
    interval.csv_text =
        counted(unsolved, "run") + (unsolved == 1 ? " has" : " have") + " no solution yet";
  }
  return {difference.effect_cell(), interval};
}

std::optional<EqualTime> at_equal_time(const Observations& observations, const Side& first,
                                       const Side& second, const std::string& value) {
  if (!observations.compares_equal_times() || (value != "cost" && value != "gap"))
    return std::nullopt;
  const std::vector<Sample> treatments = {first.runs, second.runs};
  const Pairing times = pair_up(observations, treatments, "cpu_seconds");
  if (times.blocks.empty()) return std::nullopt;
  const std::vector<double> means = treatment_means(times.blocks);
  EqualTime equal{std::max(means[0], 1e-9) / std::max(means[1], 1e-9),
                  {.names = {first.name, second.name}}};
  if (equal.times_as_long() <= largest_fair_ratio) return std::nullopt;
  equal.comparison.unfairness =
      unequal_machines(observations, treatments, {first.name, second.name});
  if (!equal.comparison.unfairness.empty()) return equal;

  const auto variants = number_variants(observations.study(), treatments);
  const std::map<Match, double> allowed = time_allowed(treatments, variants);
  const auto measure = [&](const Observation& one) -> std::optional<double> {
    if (!one.is_ok()) return std::nullopt;
    const std::optional<double> cost = observations.cost_after(
        one, allowed.at({variants.at(one.run.case_index), one.run.replicate}));
    if (!cost) ++equal.unsolved;
    return cost && value == "gap" ? observations.gap(one.run.case_index, *cost) : cost;
  };
  Comparison cut = compare(observations, first, second, value, measure);
  // Unequal shares of a core do not matter here, since the runs are cut by their CPU time.
  cut.unfairness.clear();
  if (equal.unsolved == 0) equal.comparison = std::move(cut);
  return equal;
}

}  // namespace clrip
