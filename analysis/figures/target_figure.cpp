#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/figures/chart.hpp"
#include "analysis/figures/study_figures.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::array round_targets = {0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0};
constexpr std::size_t most_steps = 300;

std::vector<Group> settings_to_show(const Observations& observations,
                                    const std::optional<Decision>& decision) {
  std::vector<Group> all = by_setup(observations, observations.compared());
  if (all.size() <= most_series) return all;
  std::vector<Group> shown;
  if (!decision) return shown;
  std::vector<std::size_t> places;
  const auto add = [&](std::optional<std::size_t> place, const char* role) {
    if (!place || std::ranges::count(places, *place) > 0) return;
    places.push_back(*place);
    const std::string& name = decision->ranking.places[*place].side.name;
    shown.push_back({{role}, std::ranges::find(all, std::vector{name}, &Group::levels)->members});
  };
  add(decision->chosen, "recommended");
  add(decision->baseline, decision->is_baseline_exact ? "defaults" : "nearest to the defaults");
  if (decision->ranking.is_tested()) add(decision->quickest, "quickest not shown to be dearer");
  add(decision->ranking.places.size() / 2, "middle setting");
  return shown;
}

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

void add_target_figure(const Observations& observations, const std::optional<Decision>& decision,
                       std::vector<Figure>& figures) {
  const Study& study = observations.study();
  if (study.target_gap < 0 && study.is_brief) return;
  const std::vector<Group> settings = settings_to_show(observations, decision);
  if (study.target_gap < 0 && settings.size() < 2) return;
  const double target =
      study.target_gap < 0 ? usual_target(observations, settings) : study.target_gap;
  Chart chart{.x_label = measure_with_unit("cpu_seconds"),
              .y_label = fmt::format("share of runs within {}%", format_number(target)),
              .log_x = true};
  double first = unlimited;
  double last = 0;
  for (const Group& setting : settings) {
    Series& series = chart.series.emplace_back(Series{setting.levels[0], Series::Look::steps});
    const std::vector<double> times = times_to_reach(observations, setting.members, target);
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
  if (first == unlimited) return;
  for (Series& series : chart.series) {
    series.marks.insert(series.marks.begin(), {first / 1.5, 0});
    series.marks.push_back({std::max(first, last), series.marks.back().y});
  }
  chart.add_to(figures, "time-to-target",
               fmt::format("The share of runs that are within {}% of the {} by each time. A failed "
                           "run never gets there.",
                           format_number(target),
                           study.has_references() ? observations.reference_name()
                                                  : "lowest cost found on their instance"));
}

}  // namespace clrip
