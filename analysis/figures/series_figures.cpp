#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/time_limit.hpp"

namespace clrip {
namespace {

/// One curve of one run, with x above 0 and rising.
using RunCurve = std::vector<Series::Mark>;

/// The runs' mean and range, over the stretch that they all cover. Points are joined by lines that
/// are straight on a logarithmic x axis.
Series mean_of(Series series, const std::vector<RunCurve>& lines) {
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

}  // namespace

/// Algorithms mean different things by an evaluation, so several of them are drawn against CPU
/// time.
void add_series_figures(const Showcase& showcase, StudyFigures& list) {
  const Observations& observations = list.observations;
  const Sample& runs = showcase.runs;
  constexpr std::size_t most_curves = 24;
  const std::vector<Group> settings = list.settings.among(runs);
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
    for (const std::string& text : list.results.texts(keys, Results::Text::series)) {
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
  const std::size_t known = list.figures.size();
  for (const auto& [curve, lines] : curves) {
    Chart chart{.x_label = is_by_time ? measure_with_unit("cpu_seconds") : "evaluations",
                .y_label = curve,
                .log_x = true};
    for (std::size_t s = 0; s < settings.size(); ++s)
      chart.series.push_back(
          mean_of(list.settings.series(settings[s].levels[0], Series::Look::band), lines[s]));
    // A curve's name is the user's own text, and may not be fit for that of a file.
    const bool is_plain =
        curve.size() <= 60 &&
        curve.find_first_not_of("abcdefghijklmnopqrstuvwxyz_") == std::string::npos;
    const std::size_t number = list.figures.size() - known + 1;
    if (number > most_curves) break;
    chart.add_to(
        list.figures, "series-" + (is_plain ? curve : std::to_string(number)),
        fmt::format("{} on {}: the mean of the runs, and the band from lowest to highest.{}", curve,
                    showcase.name, list.settings.note()));
  }
}

}  // namespace clrip
