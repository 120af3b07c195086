#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t fewest_parallel_axes = 3;
constexpr std::size_t most_parallel_axes = 7;
constexpr std::size_t most_parallel_lines = 400;
constexpr std::size_t most_labels_an_axis = 10;
constexpr double axis_pixels = 190;

/// A point for each contender, at its extra cost.
std::vector<Series> scattered_by(double (*x_of)(const Place&), const StudyFigures& list) {
  const Ranking& ranking = list.decision.value().ranking;
  std::vector<Series> all = {
      {"ruled out", Series::Look::crowd},
      {ranking.is_tested() ? "not ruled out" : "other settings", Series::Look::crowd}};
  all[1].stands_out = true;
  for (const Place& place : ranking.contenders()) {
    const std::string& name = place.side.name;
    Series& own = list.settings.has(name)
                      ? all.emplace_back(list.settings.series(name, Series::Look::points))
                      : all[place.is_ruled_out() ? 0 : 1];
    own.marks.push_back({.x = x_of(place), .y = place.extra_cost(), .name = name});
  }
  // The filled marker of the recommended setting goes below the outlines of the others.
  std::ranges::sort(all.begin() + 2, all.end(), {}, &Series::colour);
  return all;
}

void add_short_runs(const Decision& decision, const ShortRuns& found, StudyFigures& list) {
  Series quick =
      list.settings.series(decision.ranking.places[found.place].side.name, Series::Look::steps);
  Series slow = list.settings.series(decision.recommended().side.name, Series::Look::steps);
  for (const ShortRuns::Moment& moment : found.moments) {
    if (moment.quick) quick.marks.push_back({moment.seconds, *moment.quick});
    if (moment.recommended) slow.marks.push_back({moment.seconds, *moment.recommended});
  }
  Chart{
      .x_label = "CPU time, s", .y_label = "extra cost, %", .series = {slow, quick}, .log_x = true}
      .add_to(list.figures, "short-runs",
              fmt::format("The mean cost so far, above what the recommended setting ends at. The "
                          "lead changes at {}.",
                          Cell::of_seconds(found.until).text));
}

/// With fewer different reaches, the table of settings says it all.
void add_dropping(const Decision& decision, StudyFigures& list) {
  constexpr std::size_t fewest_reaches = 3;
  std::set<std::size_t> reaches;
  for (const Place& place : decision.ranking.contenders()) reaches.insert(place.reach);
  if (reaches.size() < fewest_reaches) return;
  Chart{"instances run", "extra cost, %",
        scattered_by([](const Place& place) { return static_cast<double>(place.reach); }, list)}
      .add_to(list.figures, "dropped",
              "When each setting was dropped, and how much more than the cheapest it cost on the "
              "instances that it ran.");
}

/// A line for each setting of the recommended algorithm, through its levels to its cost. Every axis
/// runs from 0 to 1.
class ParallelCoordinates {
 public:
  ParallelCoordinates(const Observations& observations, const Decision& decision)
      : study_(observations.study()), recommended_(decision.recommended()) {
    Sample runs;
    for (const Place& choice : decision.ranking.contenders()) {
      if (study_.setups[choice.setup].algorithm !=
          study_.setups[decision.recommended().setup].algorithm)
        continue;
      choices_.push_back(&choice);
      runs.push_back(choice.side.runs.front());
      most_extra_cost_ = std::max(most_extra_cost_, choice.extra_cost());
    }
    // The most important factor stands next to the cost.
    keys_ = decision.varied;
    keys_.resize(std::min(keys_.size(), most_parallel_axes));
    std::ranges::reverse(keys_);
    for (const std::string& key : keys_) {
      std::vector<std::string>& own = levels_.emplace_back();
      for (const Group& level : observations.group(runs, {&key, 1})) own.push_back(level.levels[0]);
    }
  }

  [[nodiscard]] Figure figure(bool is_tested) const {
    Figure figure{
        "parallel",
        fmt::format(
            "A line for each setting, through its values to its extra cost.{}",
            choices_.size() > most_parallel_lines
                ? fmt::format(" Of the {} settings, {} are drawn, half of them the cheapest.",
                              choices_.size(), most_parallel_lines)
                : ""),
        "",
        "# axis, height, kind: 0 recommended, 1 not ruled out, 2 ruled out\n",
        std::max(720, static_cast<int>(axis_pixels) * static_cast<int>(keys_.size() + 1)),
        440};
    for (std::size_t line = 0; line < std::min(choices_.size(), most_parallel_lines); ++line)
      add_line(line, figure);
    std::vector<std::string> titles;
    for (const std::string& key : keys_) titles.push_back(keys_with_units({key}));
    titles.emplace_back("extra cost");
    const auto lines_of = [](int kind, const char* look, const char* title) {
      return fmt::format("data using 1:($3 == {} ? $2 : NaN) with lines {} title '{}'", kind, look,
                         title);
    };
    figure.commands =
        "unset grid\nunset border\nunset label\nunset arrow\nset tics scale 0\nset "
        "yrange [-0.06:1.06]\n"
        "set key above left horizontal Left reverse samplen 2\n"
        "unset ytics\nunset object\n" +
        labelled_tics('x', titles, axis_pixels) + labels() + "plot " +
        (is_tested ? lines_of(2, "lw 1 lc rgb '#60BBBBBB'", "ruled out") + ", \\\n  " : "") +
        lines_of(1, "lw 1.3 lc rgb '#60222222'", is_tested ? "not ruled out" : "other settings") +
        ", \\\n  " + lines_of(0, "lt 1 lw 3.5", "recommended") + '\n';
    return figure;
  }

 private:
  [[nodiscard]] double height_of(std::size_t axis, std::size_t level) const {
    return static_cast<double>(level) /
           static_cast<double>(std::max<std::size_t>(levels_[axis].size() - 1, 1));
  }

  /// The first half of the lines are the cheapest settings, and the rest are spread evenly.
  void add_line(std::size_t line, Figure& figure) const {
    constexpr std::size_t half = most_parallel_lines / 2;
    const bool is_sampled = line >= half && choices_.size() > most_parallel_lines;
    const std::size_t place =
        is_sampled ? half + (line - half) * (choices_.size() - 1 - half) / (half - 1) : line;
    const Place& choice = *choices_[place];
    const int kind = &choice == &recommended_ ? 0 : choice.is_ruled_out() ? 2 : 1;
    // Lines with the same levels would hide each other, so dearer ones lie a little higher.
    const double offset =
        0.05 * (static_cast<double>(place) / static_cast<double>(choices_.size()) - 0.5);
    Spot spot{static_cast<double>(keys_.size()), choice.extra_cost() / most_extra_cost_,
              fmt::format("{}\nextra cost: {:.2f}%", choice.side.name, choice.extra_cost())};
    figure.spots.push_back(spot);
    figure.data += fmt::format("{} {:.4f} {}\n", spot.x, spot.y, kind);
    for (std::size_t axis = keys_.size(); axis-- > 0;) {
      const auto level = std::ranges::find(
          levels_[axis], study_.level(choice.side.runs.front()->run, keys_[axis]));
      const double height =
          height_of(axis, static_cast<std::size_t>(level - levels_[axis].begin())) + offset;
      figure.data += fmt::format("{} {:.4f} {}\n", axis, height, kind);
      spot.onward.push_back({static_cast<double>(axis), height});
    }
    figure.data += '\n';
    figure.spots.push_back(std::move(spot));
  }

  [[nodiscard]] std::string labels() const {
    std::string commands;
    const auto add = [&](const std::string& text, std::size_t axis, double height) {
      commands +=
          fmt::format("set label {} at {},{:.4f} {} front\n", gnuplot_text(text), axis, height,
                      axis == keys_.size() ? "left offset 0.7,0" : "right offset -0.9,0");
      // A white patch keeps the lines out of a level's label.
      if (axis == keys_.size()) return;
      const auto x = static_cast<double>(axis);
      commands += fmt::format(
          "set object rectangle from {:.3f},{:.3f} to {:.3f},{:.3f} front fc rgb 'white' fs solid "
          "noborder\n",
          x - (text_width(text) + 10) / axis_pixels, height - 0.03, x - 6 / axis_pixels,
          height + 0.03);
    };
    for (std::size_t axis = 0; axis <= keys_.size(); ++axis)
      commands +=
          fmt::format("set arrow from {0},-0.04 to {0},1.04 nohead lc rgb '#555555' front\n", axis);
    for (std::size_t axis = 0; axis < keys_.size(); ++axis) {
      const std::size_t step = 1 + (levels_[axis].size() - 1) / most_labels_an_axis;
      for (std::size_t level = 0; level < levels_[axis].size(); level += step)
        add(levels_[axis][level], axis, height_of(axis, level));
    }
    for (const double height : {0.0, 0.5, 1.0})
      add(fmt::format("{:.3g}%", height * most_extra_cost_), keys_.size(), height);
    return commands;
  }

  const Study& study_;
  const Place& recommended_;
  std::vector<const Place*> choices_;
  std::vector<std::string> keys_;
  std::vector<std::vector<std::string>> levels_;
  double most_extra_cost_ = 0.01;
};

}  // namespace

void add_cost_against_time(StudyFigures& list) {
  if (!list.decision.value().quickest) return;
  Chart chart{
      "CPU time of a run, s", "extra cost, %",
      scattered_by([](const Place& place) { return std::max(place.cpu_seconds, 1e-7); }, list)};
  std::vector<Series::Mark> by_time;
  for (const Series& series : chart.series)
    by_time.insert(by_time.end(), series.marks.begin(), series.marks.end());
  std::ranges::sort(by_time, {},
                    [](const Series::Mark& mark) { return std::pair(mark.x, mark.y); });
  Series front{"Pareto front", Series::Look::steps};
  for (const Series::Mark& mark : by_time) {
    if (front.marks.empty() || mark.y < front.marks.back().y) front.marks.push_back(mark);
  }
  if (front.marks.size() > 1) chart.series.insert(chart.series.begin(), std::move(front));
  chart.log_x = by_time.back().x > 4 * by_time.front().x;
  chart.add_to(list.figures, "cost-against-time",
               "Cost against CPU time, with a point for each setting. No setting is both cheaper "
               "and quicker than one on the Pareto front.");
}

void add_decision_figures(StudyFigures& list) {
  const Decision& decision = list.decision.value();
  if (decision.short_runs && decision.short_runs->at_its_end.unsolved == 0)
    add_short_runs(decision, *decision.short_runs, list);
  if (list.observations.study().is_sequential()) add_dropping(decision, list);
  if (decision.varied.size() >= fewest_parallel_axes)
    list.figures.push_back(
        ParallelCoordinates(list.observations, decision).figure(decision.ranking.is_tested()));
}

}  // namespace clrip
