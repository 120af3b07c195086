#include "analysis/inference/new_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/tables/table.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// In per cent. Where no bound is listed, a run that gains more is in doubt.
constexpr double implausible_record = 1;

/// A listed cost may be rounded: 424.9 may stand for 424.85, so 424.88 is no record. This allows a
/// whole unit of its last decimal, since some lists cut the rest off.
double rounding_of(double listed) {
  if (listed == std::floor(listed)) return 0.5;
  double unit = 0.1;
  while (unit > 1e-9 * listed && std::abs(std::remainder(listed, unit)) > 1e-12 * listed)
    unit /= 10;
  return unit;
}

/// The cheapest run on each of some instances, by the instance.
using CheapestRuns = std::map<std::size_t, const Observation*>;

std::string gain_of(const Observations& observations, const Observation& run) {
  return gap_text(-observations.gap(run.run.case_index, run.result->cost).value_or(0));
}

std::string doubt_about(const Observations& observations, const CheapestRuns& runs) {
  const Study& study = observations.study();
  const auto& [index, run] = *runs.begin();
  return fmt::format(
      "Warning: a run on {} costs {} less than the best known{}{}. That is more likely another "
      "problem than a new record. {}",
      in_quotes(study.cases[index].name), gain_of(observations, *run),
      study.cases[index].proven_bound ? ", and less than its proven bound" : "",
      runs.size() > 1 ? "; the same goes for " + counted(runs.size() - 1, "more instance") : "",
      study.level(run->run, "metric") == "euclidean_round"
          ? "Distances are rounded here; if this set does not round them, set metric=euclidean."
          : "Check the metric, the model and which column of the best-known costs was read.");
}

std::string news_of(const Observations& observations, const CheapestRuns& runs) {
  const Study& study = observations.study();
  const auto& [index, run] = *std::ranges::min_element(runs, {}, [&](const auto& one) {
    return observations.gap(one.first, one.second->result->cost);
  });
  return fmt::format(
      "New record{}: {} beats the best-known cost of {} by {}, in run {}.",
      runs.size() > 1 ? fmt::format("s on {} instances. The largest", runs.size()) : "",
      study.setups[run->run.setup_index].label, in_quotes(study.cases[index].name),
      gain_of(observations, *run), run->run.key.hex());
}

}  // namespace

std::string gap_text(double gap) {
  return Cell::fixed(gap, std::abs(gap) < 1 ? 3 : 1).text + '%';
}

std::vector<std::string> judge_records(const Observations& observations) {
  CheapestRuns records;
  CheapestRuns doubted;
  for (const Observation& one : observations.planned()) {
    const std::size_t index = one.run.case_index;
    const Case& listed = observations.study().cases[index];
    if (!one.is_ok() || !listed.best_known) continue;
    const double cost = one.result->cost;
    const double best = *listed.best_known;
    const double rounding = rounding_of(best);
    const bool is_doubted = listed.proven_bound
                                ? cost < *listed.proven_bound - rounding
                                : observations.gap(index, cost).value_or(0) < -implausible_record;
    if (!is_doubted && cost >= best - rounding) continue;
    const Observation*& lowest =
        (is_doubted ? doubted : records).emplace(index, &one).first->second;
    if (cost < lowest->result->cost) lowest = &one;
  }
  std::erase_if(records, [&](const auto& one) { return doubted.contains(one.first); });
  std::vector<std::string> findings;
  if (!doubted.empty()) findings.push_back(doubt_about(observations, doubted));
  if (!records.empty()) findings.push_back(news_of(observations, records));
  return findings;
}

}  // namespace clrip
