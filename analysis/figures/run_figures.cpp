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
#include "engine/support/time_limit.hpp"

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

/// The runs by setting, and words for a caption if some settings had to be left out.
std::pair<std::vector<Group>, std::string> settings_to_draw(const Observations& observations,
                                                            const Sample& runs) {
  std::vector<Group> settings = by_setup(observations, runs);
  const std::size_t all = settings.size();
  if (all <= most_bands) return {settings, ""};
  sort_rising(settings, [&](const Group& one) {
    return mean(values_of(one.members, observations.measure("cost")));
  });
  return {{settings.front(), settings[all / 2], settings.back()},
          fmt::format(", for the best, middle and worst of {} settings", all)};
}

/// One curve of one run, with x above 0 and rising.
using RunCurve = std::vector<Series::Mark>;

/// The runs' mean and range, over the stretch that they all cover. Points are joined by lines that
/// are straight on a logarithmic x axis.
Series mean_of(const std::string& name, const std::vector<RunCurve>& lines) {
  Series series{name, Series::Look::band};
  double first = 0;
  double last = unlimited;
  for (const RunCurve& line : lines) {
    first = std::max(first, line.front().x);
    last = std::min(last, line.back().x);
  }
  constexpr int steps = 60;
  for (int step = 0; step <= steps && !lines.empty() && first < last; ++step) {
    const double x = std::min(last, first * std::pow(last / first, 1.0 * step / steps));
    std::vector<double> values;
    for (const RunCurve& line : lines) {
      const auto later = std::ranges::lower_bound(line, x, {}, &Series::Mark::x);
      values.push_back(
          later->x == x ? later->y
                        : std::lerp(later[-1].y, later->y,
                                    std::log(x / later[-1].x) / std::log(later->x / later[-1].x)));
    }
    series.marks.push_back({x, mean(values), std::ranges::min(values), std::ranges::max(values)});
  }
  return series;
}

/// A figure for each curve that is not flat. Algorithms mean different things by an evaluation, so
/// several of them are drawn against CPU time.
void add_series(const Observations& observations, const Results& results, const Sample& runs,
                const std::string& name, std::vector<Figure>& figures) {
  constexpr std::size_t most_curves = 24;
  const auto [settings, which] = settings_to_draw(observations, runs);
  const bool is_by_time =
      by_algorithm(observations, runs).size() > 1 ||
      std::ranges::any_of(runs, [&](const Observation* one) {
        return TimeLimit::parse(observations.study().level(one->run, "time_limit"))
                   .value_or(TimeLimit())
                   .seconds_for(1) < unlimited;
      });
  std::map<std::string, std::vector<std::vector<RunCurve>>> curves;  // By name, setting and run.
  for (std::size_t s = 0; s < settings.size(); ++s) {
    std::vector<Digest> keys;
    for (const Observation* one : settings[s].members) keys.push_back(one->run.key);
    for (const std::string& text : results.texts(keys, Results::Text::series)) {
      std::map<std::string, RunCurve> own;
      for (const SeriesPoint& point : decode_series(text)) {
        const double x = is_by_time ? point.cpu_seconds : static_cast<double>(point.evaluations);
        for (const auto& [curve, value] : point.values) {
          if (x > (own.contains(curve) ? own[curve].back().x : 0)) own[curve].push_back({x, value});
        }
      }
      for (auto& [curve, line] : own)
        curves.try_emplace(curve, settings.size()).first->second[s].push_back(std::move(line));
    }
  }
  std::size_t count = 0;
  for (const auto& [curve, lines] : curves) {
    Chart chart{.x_label = is_by_time ? measure_with_unit("cpu_seconds") : "evaluations",
                .y_label = curve,
                .log_x = true};
    std::set<double> levels;
    for (std::size_t s = 0; s < settings.size(); ++s) {
      Series series = mean_of(settings[s].levels[0], lines[s]);
      series.colour = s;
      for (const Series::Mark& mark : series.marks) levels.insert({mark.low, mark.high});
      if (!series.marks.empty()) chart.series.push_back(std::move(series));
    }
    if (levels.size() < 2 || count == most_curves) continue;
    // A curve's name is the user's own text, and may not be fit for that of a file.
    const bool is_plain =
        curve.size() <= 60 &&
        curve.find_first_not_of("abcdefghijklmnopqrstuvwxyz_") == std::string::npos;
    ++count;
    chart.add_to(
        figures, "series-" + (is_plain ? curve : std::to_string(count)),
        fmt::format("{} on {}: the mean of the runs, and the band from lowest to highest{}.", curve,
                    name, which));
  }
}

void add_convergence(const Observations& observations, const Sample& runs, const std::string& name,
                     std::vector<Figure>& figures) {
  const auto [settings, which] = settings_to_draw(observations, runs);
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
  chart.add_to(figures, "convergence",
               fmt::format("Convergence on {}: the median run, and the band from best to worst{}.",
                           name, which));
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
  if (study.has_series) add_series(observations, results, runs, name, figures);
  add_maps(observations, results, runs, name, figures);
}

}  // namespace clrip
