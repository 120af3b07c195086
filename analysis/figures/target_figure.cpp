#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::array round_targets = {0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0};
constexpr std::size_t most_steps = 300;

/// The least round gap that half of the finished runs reach.
double usual_target(const Observations& observations, const std::vector<Group>& settings) {
  std::vector<double> gaps;
  for (const Group& setting : settings) {
    for (const Observation* one : setting.members) {
      if (!one->is_ok()) continue;
      const double goal = observations.goal(one->run.case_index);
      gaps.push_back(change(goal, one->result->cost, goal, true));
    }
  }
  if (gaps.empty()) return round_targets.back();
  return *std::lower_bound(round_targets.begin(), round_targets.end() - 1, median(gaps));
}

/// When each run that reaches the target does so, in rising order.
std::vector<double> times_to_reach(const Observations& observations, const Sample& runs,
                                   double target) {
  std::vector<double> times;
  for (const Observation* one : runs) {
    if (!one->is_ok()) continue;
    const double enough = observations.goal(one->run.case_index) * (1 + target / 100 + 1e-9);
    if (one->result->cost > enough) continue;
    const std::vector<TracePoint> trace = observations.cpu_trace(*one);
    const auto reached =
        std::ranges::find_if(trace, [&](const TracePoint& point) { return point.cost <= enough; });
    times.push_back(
        std::max(reached == trace.end() ? one->result->cpu_seconds : reached->seconds, 1e-6));
  }
  std::ranges::sort(times);
  return times;
}

}  // namespace

void add_target_figure(StudyFigures& list) {
  const Observations& observations = list.observations;
  const Study& study = observations.study();
  const std::vector<Group> settings = list.settings.among(observations.compared());
  if (study.target_gap < 0 && settings.size() < 2) return;
  const double target =
      study.target_gap < 0 ? usual_target(observations, settings) : study.target_gap;
  Chart chart{.x_label = measure_with_unit("cpu_seconds"),
              .y_label = fmt::format("share of runs within {}%", format_number(target)),
              .log_x = true};
  std::vector<std::string> never;
  double first = unlimited;
  double last = 0;
  for (const Group& setting : settings) {
    const std::vector<double> times = times_to_reach(observations, setting.members, target);
    if (times.empty() && setting.levels[0] != list.settings.recommended()) {
      never.push_back(setting.levels[0]);
      continue;
    }
    Series& series =
        chart.series.emplace_back(list.settings.series(setting.levels[0], Series::Look::steps));
    const auto stored = static_cast<double>(std::ranges::count_if(
        setting.members, [](const Observation* one) { return one->result != nullptr; }));
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (i % (1 + times.size() / most_steps) == 0 || i + 1 == times.size())
        series.marks.push_back({times[i], static_cast<double>(i + 1) / stored});
      first = std::min(first, times[i]);
    }
    for (const double seconds : values_of(setting.members, observations.measure("cpu_seconds")))
      last = std::max(last, seconds);
  }
  if (first == unlimited || (study.target_gap < 0 && chart.series.size() < 2)) return;
  for (Series& series : chart.series) {
    series.marks.insert(series.marks.begin(), {first / 1.5, 0});
    series.marks.push_back({std::max(first, last), series.marks.back().y});
  }
  chart.add_to(list.figures, "time-to-target",
               fmt::format("The share of runs that are within {}% of the {} by each time.{}{}",
                           format_number(target),
                           study.has_references() ? observations.reference_name()
                                                  : "lowest cost found on their instance",
                           list.settings.note(),
                           never.empty() ? "" : " Never that close: " + join(never, "; ") + '.'));
}

}  // namespace clrip
