#include "analysis/inference/equal_time.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/fairness.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr double largest_fair_ratio = 1.5;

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

std::string EqualTime::ratio_text(const std::vector<std::string>& names) const {
  return fmt::format("{} takes {:.{}f} times the CPU time of {}", names[slowest], time_ratio,
                     time_ratio < 10 ? 1 : 0, names[quickest]);
}

std::string EqualTime::unsolved_text() const {
  if (unsolved == 0) return "";
  return counted(unsolved, "run") + (unsolved == 1 ? " has" : " have") + " no solution yet";
}

std::vector<Cell> EqualTime::cells(const Difference& difference) const {
  if (!unfairness.empty()) return {{"n/a"}, {"other machines"}};
  return {difference.effect_cell(), {unsolved == 0 ? difference.interval_text() : unsolved_text()}};
}

std::optional<EqualTime> at_equal_time(const Observations& observations,
                                       const std::vector<Sample>& treatments,
                                       const std::vector<std::string>& names,
                                       const std::string& value) {
  if (value != "cost" && value != "gap") return std::nullopt;
  const Pairing times = pair_up(observations, treatments, "cpu_seconds");
  if (times.blocks.empty()) return std::nullopt;
  std::vector<double> means(treatments.size());
  for (std::size_t t = 0; t < means.size(); ++t) means[t] = mean(times.column(t));
  const auto [least, most] = std::ranges::minmax_element(means);
  if (*most <= largest_fair_ratio * *least) return std::nullopt;
  EqualTime equal{.slowest = static_cast<std::size_t>(most - means.begin()),
                  .quickest = static_cast<std::size_t>(least - means.begin()),
                  .time_ratio = *most / std::max(*least, 1e-9)};

  // Shares do not matter here, since the runs are cut by their CPU time.
  equal.unfairness = unequal_machines(observations, treatments, names);
  if (!equal.unfairness.empty()) return equal;

  const auto variants = number_variants(observations.study(), treatments);
  const std::map<Match, double> allowed = time_allowed(treatments, variants);
  const auto measure = [&](const Observation& one) -> std::optional<double> {
    if (!one.is_ok()) return std::nullopt;
    const std::optional<double> cost = observations.cost_after(
        one, allowed.at({variants.at(one.run.case_index), one.run.replicate}));
    if (!cost) ++equal.unsolved;
    return cost && value == "gap" ? observations.gap(one.run.case_index, *cost) : cost;
  };
  equal.pairing = pair_up(observations, treatments, value, measure);
  if (equal.unsolved > 0) equal.pairing.blocks.clear();
  return equal;
}

}  // namespace clrip
