#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/figures/route_map.hpp"
#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "engine/support/time_limit.hpp"

namespace clrip {
namespace {

using Traces = std::vector<std::vector<TracePoint>>;

constexpr std::size_t most_traces = 30;
constexpr std::size_t most_algorithms_mapped = 3;

/// The runs' median and range at that time; empty until all have a solution.
std::optional<Series::Mark> costs_at(const Traces& traces, double time) {
  std::vector<double> costs;
  for (const std::vector<TracePoint>& trace : traces) {
    const auto later = std::ranges::upper_bound(trace, time, {}, &TracePoint::seconds);
    if (later == trace.begin()) return std::nullopt;
    costs.push_back(later[-1].cost);
  }
  return Series::Mark{time, median(costs), std::ranges::min(costs), std::ranges::max(costs)};
}

/// The costs between which the settings differ: from the best end to a little above the worst.
/// A search starts from far dearer plans, which would flatten the rest.
Interval costs_worth_showing(const std::vector<Traces>& settings) {
  constexpr double least_share_above = 0.1;
  constexpr double early_share = 0.05;
  Interval ends{unlimited, 0};
  double early = 0;
  for (const Traces& traces : settings) {
    const Series::Mark end = costs_at(traces, unlimited).value();
    ends = {std::min(ends.low, end.low), std::max(ends.high, end.high)};
    double settled = 0;
    for (const std::vector<TracePoint>& trace : traces)
      settled = std::max(settled, trace.back().seconds);
    const std::optional<Series::Mark> start = costs_at(traces, early_share * settled);
    early = std::max(early, start ? start->y : traces.front().front().cost);
  }
  const double room = std::max((ends.high - ends.low) / 2, least_share_above * ends.high);
  return {ends.low, std::clamp(early, ends.high, ends.high + room)};
}

bool is_limited_in_wall_time(const Study& study, const Sample& runs) {
  return std::ranges::any_of(runs, [&](const Observation* one) {
    const TimeLimit limit =
        TimeLimit::parse(study.level(one->run, "time_limit")).value_or(TimeLimit());
    return limit.seconds < unlimited && !limit.is_cpu_time;
  });
}

}  // namespace

void add_convergence(const Showcase& showcase, StudyFigures& list) {
  const Observations& observations = list.observations;
  const std::vector<Group> settings = list.settings.among(showcase.runs);
  if (settings.empty()) return;
  const bool is_wall = is_limited_in_wall_time(observations.study(), showcase.runs);
  std::vector<Traces> traces(settings.size());
  double last = 0;
  for (std::size_t s = 0; s < settings.size(); ++s) {
    for (const Observation* one :
         std::span(settings[s].members).first(std::min(settings[s].members.size(), most_traces))) {
      traces[s].push_back(is_wall ? observations.trace(*one) : observations.cpu_trace(*one));
      last = std::max({last, is_wall ? one->result->wall_seconds : one->result->cpu_seconds,
                       traces[s].back().back().seconds});
    }
  }
  if (last <= 0) return;
  const Interval shown = costs_worth_showing(traces);
  Chart chart{.x_label = measure_with_unit(is_wall ? "wall_seconds" : "cpu_seconds"),
              .y_label = "best cost so far",
              .log_x = true};
  constexpr int steps = 60;
  constexpr double earliest_share = 1.0 / 300;
  double first = last;
  for (std::size_t s = 0; s < settings.size(); ++s) {
    Series& series =
        chart.series.emplace_back(list.settings.series(settings[s].levels[0], Series::Look::band));
    for (int step = steps; step >= 0; --step) {
      std::optional<Series::Mark> mark =
          costs_at(traces[s], last * std::pow(earliest_share, 1.0 * step / steps));
      if (!mark || mark->y > shown.high) continue;
      mark->high = std::min(mark->high, shown.high);
      first = std::min(first, mark->x);
      series.marks.push_back(*mark);
    }
    // A line needs two points, also where its first plan came at the very end.
    if (series.marks.size() == 1)
      series.marks.push_back(
          {1.15 * last, series.marks[0].y, series.marks[0].low, series.marks[0].high});
  }
  std::string caption =
      fmt::format("Convergence on {}: the median run, and the band from best to worst.{}",
                  showcase.name, list.settings.note());
  if (const std::optional<double> reference =
          observations.reference(showcase.runs.front()->run.case_index)) {
    if (shown.low - *reference <= shown.high - shown.low) {
      chart.series.push_back({observations.reference_name(),
                              Series::Look::reference,
                              {{first, *reference}, {last, *reference}}});
    } else {
      caption += fmt::format(" The {} lies below the figure, at {}.", observations.reference_name(),
                             Cell::amount(*reference).text);
    }
  }
  chart.add_to(list.figures, "convergence", caption);
}

void add_maps(const Showcase& showcase, StudyFigures& list) {
  if (showcase.runs.empty()) return;
  const Observations& observations = list.observations;
  const std::size_t index = showcase.runs.front()->run.case_index;
  Instance instance = list.results.instance(observations.study().cases[index]);
  if (!instance.has_positions) return;
  instance.name = showcase.name;
  std::vector<Group> algorithms = by_algorithm(observations, showcase.runs);
  sort_rising(algorithms,
              [](const Group& algorithm) { return best_run(algorithm.members)->result->cost; });
  for (auto algorithm = algorithms.begin(); algorithm != algorithms.end(); ++algorithm) {
    std::vector<Group> own = list.settings.among(algorithm->members);
    if (own.empty() || own.front().levels[0] != list.settings.recommended()) continue;
    *algorithm = {{own.front().levels[0] + " (recommended)"}, std::move(own.front().members)};
    std::rotate(algorithms.begin(), algorithm, algorithm + 1);
    break;
  }
  const auto solution_of = [&](const Observation* one) {
    return decode_solution(list.results.record(one->run.key).solution);
  };
  std::vector<MapPanel> panels;
  std::vector<std::string> left_out;
  for (const Group& algorithm : algorithms) {
    if (panels.size() == most_algorithms_mapped) {
      left_out.push_back(algorithm.levels[0]);
    } else {
      panels.push_back({algorithm.levels[0], solution_of(best_run(algorithm.members))});
    }
  }
  if (const Observation* reference = observations.reference_run(index))
    panels.push_back(
        {reference->result->optimal ? "optimum" : "exact, not proven", solution_of(reference)});
  list.figures.push_back(route_map(instance, panels));
  list.figures.back().caption += " Each panel has a best run.";
  if (!left_out.empty())
    list.figures.back().caption +=
        " Not drawn: " + join(first_few(left_out, most_series), "; ") + '.';
}

}  // namespace clrip
