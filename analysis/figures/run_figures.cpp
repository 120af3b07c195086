#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/figures/chart.hpp"
#include "analysis/figures/route_map.hpp"
#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Traces = std::vector<std::vector<TracePoint>>;

constexpr std::size_t most_traces = 30;
constexpr std::size_t most_bands = 5;

/// The finished runs of the first case with the most retailers, chosen without a look at results.
Sample showcase(const Observations& observations) {
  Sample chosen;
  double most = 0;
  for (Sample& runs : Observations::by_case(observations.compared())) {
    const double retailers =
        parse_number(observations.study().level(runs.front()->run, "retailers")).value_or(0);
    std::erase_if(runs, [](const Observation* one) { return !one->is_ok(); });
    if (runs.empty() || retailers <= most) continue;
    most = retailers;
    chosen = std::move(runs);
  }
  return chosen;
}

/// From the time at which every run has a solution.
Series band_of(const std::string& name, const Traces& traces, double first, double last) {
  Series series{name, Series::Look::band};
  constexpr int steps = 60;
  for (int step = 0; step <= steps; ++step) {
    const double time =
        step == steps ? last : first * std::pow(last / first, static_cast<double>(step) / steps);
    std::vector<double> costs;
    for (const std::vector<TracePoint>& trace : traces) {
      const auto later = std::ranges::upper_bound(trace, time, {}, &TracePoint::seconds);
      if (later != trace.begin()) costs.push_back(later[-1].cost);
    }
    if (costs.size() == traces.size())
      series.marks.push_back(
          {time, median(costs), std::ranges::min(costs), std::ranges::max(costs)});
  }
  return series;
}

void add_convergence(const Observations& observations, const Sample& runs, const std::string& name,
                     std::vector<Figure>& figures) {
  std::vector<Group> settings = by_setup(observations, runs);
  const std::size_t all = settings.size();
  if (all > most_bands) {
    sort_rising(settings, [&](const Group& one) {
      return mean(values_of(one.members, observations.measure("cost")));
    });
    settings = {settings.front(), settings[all / 2], settings.back()};
  }
  std::vector<Traces> traces(settings.size());
  double last = 0;
  bool has_progress = false;
  for (std::size_t s = 0; s < settings.size(); ++s) {
    for (const Observation* one :
         std::span(settings[s].members).first(std::min(settings[s].members.size(), most_traces))) {
      const std::vector<TracePoint>& trace = traces[s].emplace_back(observations.trace(*one));
      last = std::max({last, one->result->wall_seconds, trace.back().seconds});
      has_progress = has_progress || trace.size() > 1;
    }
  }
  if (!has_progress) return;
  // The first moments hold random solutions, whose costs would flatten the rest.
  const double first = last / 300;
  Chart chart{
      .x_label = measure_with_unit("wall_seconds"), .y_label = "best cost so far", .log_x = true};
  for (std::size_t s = 0; s < settings.size(); ++s)
    chart.series.push_back(band_of(settings[s].levels[0], traces[s], first, last));
  if (const std::optional<double> reference =
          observations.reference(runs.front()->run.case_index)) {
    chart.series.push_back({observations.reference_name(),
                            Series::Look::reference,
                            {{first, *reference}, {last, *reference}}});
  }
  chart.add_to(
      figures, "convergence",
      fmt::format("Convergence on {}: the median run, and the band from best to worst{}.", name,
                  all > most_bands
                      ? fmt::format(", for the best, middle and worst of {} settings", all)
                      : ""));
}

void add_maps(const Observations& observations, const Results& results, const Sample& runs,
              const std::string& name, std::vector<Figure>& figures) {
  const std::size_t index = runs.front()->run.case_index;
  const auto solution_of = [&](const Observation* one) {
    return decode_solution(results.record(one->run.key).solution);
  };
  std::vector<MapPanel> panels;
  for (const Group& algorithm : by_algorithm(observations, runs)) {
    if (panels.size() < 3)
      panels.push_back({algorithm.levels[0], solution_of(best_run(algorithm.members))});
  }
  if (const Observation* reference = observations.reference_run(index)) {
    panels.push_back(
        {reference->result->optimal ? "optimum" : "exact, not proven", solution_of(reference)});
  }
  Instance instance = results.instance(observations.study().cases[index]);
  instance.name = name;
  if (!instance.has_positions) return;
  figures.push_back(route_map(instance, panels));
  figures.back().caption += " Each algorithm shows its best run.";
}

}  // namespace

void add_run_figures(const Observations& observations, const Results& results,
                     std::vector<Figure>& figures) {
  const Sample runs = showcase(observations);
  if (runs.empty()) return;
  const Study& study = observations.study();
  const std::size_t index = runs.front()->run.case_index;
  Levels settings;
  for (const std::string& axis : study.axes) {
    const std::string* level = study.case_level(index, axis);
    if (level != nullptr && axis != "instance" && axis != "depots" && axis != "retailers")
      settings[axis] = *level;
  }
  const std::string name =
      study.cases[index].name + (settings.empty() ? "" : " with " + describe_levels(settings));
  add_convergence(observations, runs, name, figures);
  add_maps(observations, results, runs, name, figures);
}

}  // namespace clrip
