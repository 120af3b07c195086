#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/chart.hpp"
#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/inference/pairing.hpp"
#include "analysis/shared_instances.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t fewest_profiled_instances = 5;

std::size_t level_count(const Observations& observations, const std::string& key) {
  return observations.group(observations.compared(), {&key, 1}).size();
}

Chart by_size(const Observations& observations, const std::string& size, const std::string& value) {
  std::vector<std::string> keys = {"algorithm"};
  if (size == "retailers" && level_count(observations, "depots") == 2) keys.emplace_back("depots");
  Chart chart{keys_with_units({size}), ""};
  std::vector<std::string> all_keys = keys;
  all_keys.push_back(size);
  const Sample shared = on_shared_instances(observations, observations.compared(), all_keys);
  for (const Group& line : observations.group(shared, keys)) {
    if (chart.series.size() == most_series) break;
    Series& series = chart.series.emplace_back(Series{describe_levels(keys, line.levels)});
    for (const Group& level : observations.group(line.members, {&size, 1})) {
      const std::vector<double> values = pair_up(observations, {level.members}, value).column(0);
      if (!values.empty())
        series.marks.push_back(mark_of(parse_number(level.levels[0]).value_or(0), values));
    }
  }
  return chart;
}

void add_size_figures(const Observations& observations, std::vector<Figure>& figures) {
  const std::string size = level_count(observations, "retailers") > 1 ? "retailers" : "depots";
  if (level_count(observations, size) < 2) return;
  Chart gaps = by_size(observations, size, "gap");
  gaps.y_label = "gap to the " + observations.reference_name() + ", %";
  gaps.add_to(figures, "gap-by-size", "Gap by size: means with 95% intervals.");

  Chart times = by_size(observations, size, "cpu_seconds");
  times.y_label = measure_with_unit("cpu_seconds");
  double smallest = unlimited;
  double quickest = unlimited;
  double slowest = 0;
  for (Series& series : times.series) {
    for (Series::Mark& mark : series.marks) {
      mark.low = mark.high = mark.y = std::max(mark.y, 1e-7);
      smallest = std::min(smallest, mark.x);
      quickest = std::min(quickest, mark.y);
      slowest = std::max(slowest, mark.y);
      times.log_x = times.log_x || mark.x > 20 * smallest;
    }
  }
  times.log_y = slowest > 10 * quickest;
  times.add_to(figures, "runtime", "Mean runtime by size.");
}

void add_profiles(const Observations& observations, std::vector<Figure>& figures) {
  const std::vector<Group> settings = by_setup(observations, observations.compared());
  const std::vector<Sample> cases = Observations::by_case(observations.compared());
  if (settings.size() < 2 || settings.size() > most_series ||
      cases.size() < fewest_profiled_instances)
    return;
  std::vector<std::map<std::size_t, double>> costs(settings.size());
  std::map<std::size_t, double> least;
  for (std::size_t s = 0; s < settings.size(); ++s) {
    for (const Sample& runs : Observations::by_case(settings[s].members)) {
      const std::vector<double> values = values_of(runs, observations.measure("cost"));
      if (values.empty()) continue;
      const std::size_t index = runs.front()->run.case_index;
      double& best = least.emplace(index, unlimited).first->second;
      best = std::min(best, costs[s][index] = mean(values));
    }
  }
  Chart chart{"extra cost against the best setting on the instance, %",
              "share of instances within that"};
  double widest = 0;
  for (std::size_t s = 0; s < settings.size(); ++s) {
    std::vector<double> excesses;
    for (const auto& [index, cost] : costs[s])
      excesses.push_back(100 * (cost - least[index]) / std::max(std::abs(least[index]), 1e-12));
    std::ranges::sort(excesses);
    Series& series =
        chart.series.emplace_back(Series{settings[s].levels[0], Series::Look::steps, {{0, 0}}});
    for (std::size_t i = 0; i < excesses.size(); ++i) {
      const bool is_drawn = (i + 1) % (1 + excesses.size() / 300) == 0 || i + 1 == excesses.size();
      if (is_drawn)
        series.marks.push_back(
            {excesses[i], static_cast<double>(i + 1) / static_cast<double>(cases.size())});
      widest = std::max(widest, excesses[i]);
    }
  }
  for (Series& series : chart.series)
    series.marks.push_back({1.02 * widest, series.marks.back().y});
  chart.add_to(figures, "profile",
               fmt::format("Performance profiles of mean cost over {}; higher is better.",
                           counted(cases.size(), "instance")));
}

}  // namespace

void add_benchmark_figures(const Observations& observations, std::vector<Figure>& figures) {
  add_size_figures(observations, figures);
  add_profiles(observations, figures);
}

}  // namespace clrip
