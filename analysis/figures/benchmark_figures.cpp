#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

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

/// A line for each setting, and for each of two numbers of depots. Adds what the marks rest on to
/// `bases`.
Chart by_size(const StudyFigures& list, const std::string& value, std::set<std::string>& bases) {
  const Observations& observations = list.observations;
  const std::string size = level_count(observations, "retailers") > 1 ? "retailers" : "depots";
  Chart chart{keys_with_units({size}), ""};
  if (level_count(observations, size) < 2) return chart;
  std::vector<std::string> apart;
  if (size == "retailers" && level_count(observations, "depots") == 2) apart = {"depots"};
  std::vector<std::string> keys = setup_keys(observations.study());
  keys.insert(keys.end(), apart.begin(), apart.end());
  keys.push_back(size);
  for (const Group& setting :
       list.settings.among(on_shared_instances(observations, observations.compared(), keys))) {
    for (const Group& line : observations.group(setting.members, apart)) {
      Series& series = chart.series.emplace_back(
          list.settings.series(setting.levels[0], Series::Look::intervals));
      if (!apart.empty()) series.name += ", " + levels_in_words(apart, line.levels);
      for (const Group& level : observations.group(line.members, {&size, 1})) {
        const Pairing pairing = pair_up(observations, {level.members}, value);
        const std::vector<double> values = pairing.column(0);
        if (values.empty()) continue;
        // Only a new record has a gap below 0.
        series.marks.push_back(mark_of(parse_number(level.levels[0]).value_or(0), values,
                                       std::min(0.0, std::ranges::min(values))));
        bases.insert(bars_for(values.size()) + " over " + pairing.basis());
      }
    }
  }
  return chart;
}

}  // namespace

void add_gap_by_size(StudyFigures& list) {
  std::set<std::string> bases;
  Chart gaps = by_size(list, "gap", bases);
  gaps.y_label = "gap to the " + list.observations.reference_name() + ", %";
  gaps.add_to(
      list.figures, "gap-by-size",
      fmt::format("Mean gap by size, with {}.{}", fmt::join(bases, ", or "), list.settings.note()));
}

void add_runtime_by_size(StudyFigures& list) {
  constexpr double least_notable_growth = 1.2;
  std::set<std::string> bases;
  Chart times = by_size(list, "cpu_seconds", bases);
  times.y_label = measure_with_unit("cpu_seconds");
  double quickest = unlimited;
  double slowest = 0;
  bool grows = false;
  for (Series& series : times.series) {
    for (Series::Mark& mark : series.marks) {
      mark.low = mark.high = mark.y = std::max(mark.y, 1e-7);
      quickest = std::min(quickest, mark.y);
      slowest = std::max(slowest, mark.y);
      times.log_x = times.log_x || mark.x > 20 * series.marks.front().x;
      grows = grows ||
              (series.marks.size() > 2 && mark.y > least_notable_growth * series.marks.front().y);
    }
  }
  times.log_y = slowest > 10 * quickest;
  if (grows) times.add_to(list.figures, "runtime", "Mean CPU time by size." + list.settings.note());
}

void add_profiles(StudyFigures& list) {
  const Observations& observations = list.observations;
  const std::vector<Group> settings = list.settings.among(observations.compared());
  const std::vector<Sample> cases = Observations::by_case(observations.compared());
  if (!list.settings.has_all() || cases.size() < fewest_profiled_instances) return;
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
    // Where one setting is the best on every instance, there is nothing to weigh.
    if (excesses.size() == cases.size() && excesses.back() < negligible_cost) return;
    Series& series =
        chart.series.emplace_back(list.settings.series(settings[s].levels[0], Series::Look::steps));
    series.marks = {{0, 0}};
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
  chart.add_to(list.figures, "profile",
               fmt::format("Performance profiles of mean cost over {}; higher is better.",
                           counted(cases.size(), "instance")));
}

}  // namespace clrip
