#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/chart.hpp"
#include "analysis/figures/study_figures.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t fewest_parallel_axes = 3;
constexpr std::size_t most_parallel_axes = 7;
constexpr std::size_t most_parallel_lines = 400;
constexpr std::size_t most_labels_an_axis = 10;

// Positions in the figures' palette.
constexpr std::size_t blue = 0;
constexpr std::size_t orange = 1;
constexpr std::size_t green = 2;
constexpr std::size_t grey = 6;

void add_cost_against_time(const Decision& decision, std::vector<Figure>& figures) {
  using Look = Series::Look;
  const auto mark_at = [](const Place& choice) {
    return Series::Mark{.x = std::max(choice.cpu_seconds, 1e-7),
                        .y = choice.extra_cost(),
                        .name = choice.side.name};
  };
  Series ruled_out{"ruled out", Look::points, {}, grey};
  Series open{
      decision.ranking.is_tested() ? "not ruled out" : "other settings", Look::points, {}, blue};
  Series front{"Pareto front", Look::steps, {}, blue};
  std::vector<Series::Mark> by_time;
  for (const Place& choice : decision.ranking.contenders()) {
    by_time.push_back(mark_at(choice));
    if (&choice != &decision.recommended())
      (choice.is_ruled_out() ? ruled_out : open).marks.push_back(by_time.back());
  }
  std::ranges::sort(by_time, {},
                    [](const Series::Mark& mark) { return std::pair(mark.x, mark.y); });
  for (const Series::Mark& mark : by_time) {
    if (front.marks.empty() || mark.y < front.marks.back().y) front.marks.push_back(mark);
  }
  Chart chart{
      .x_label = "CPU time of a run, s",
      .y_label = "extra cost, %",
      .series = {front,
                 ruled_out,
                 open,
                 {"recommended", Look::highlight, {mark_at(decision.recommended())}, orange}},
      .log_x = by_time.back().x > 4 * by_time.front().x};
  const Place& baseline = decision.ranking.places[decision.baseline.value_or(decision.chosen)];
  if (&baseline != &decision.recommended() && baseline.is_contender && decision.is_baseline_exact)
    chart.series.push_back({"defaults", Look::highlight, {mark_at(baseline)}, green});
  chart.add_to(figures, "cost-against-time",
               "Cost against CPU time, with a point for each setting. No setting is both cheaper "
               "and quicker than one on the Pareto front.");
}

void add_short_runs(const Decision& decision, const ShortRuns& found,
                    std::vector<Figure>& figures) {
  Series quick{decision.ranking.places[found.place].side.name, Series::Look::steps, {}, green};
  Series slow{decision.recommended().side.name, Series::Look::steps, {}, orange};
  Series change{"the lead changes", Series::Look::highlight, {}, grey};
  for (const ShortRuns::Moment& moment : found.moments) {
    if (moment.quick) quick.marks.push_back({moment.seconds, *moment.quick});
    if (moment.recommended) slow.marks.push_back({moment.seconds, *moment.recommended});
    if (moment.seconds == found.until) change.marks = {slow.marks.back()};
  }
  Chart{.x_label = "CPU time, s",
        .y_label = "extra cost, %",
        .series = {slow, quick, change},
        .log_x = true}
      .add_to(figures, "short-runs",
              "Which setting to use for how long a run: the mean cost so far, above what the "
              "recommended setting ends at.");
}

void add_dropping(const Decision& decision, std::vector<Figure>& figures) {
  Series dropped{"cannot win by the margin", Series::Look::points, {}, grey};
  Series open{"still open", Series::Look::points, {}, blue};
  Series recommended{"recommended", Series::Look::highlight, {}, orange};
  for (const Place& place : decision.ranking.contenders()) {
    Series& own = &place == &decision.recommended() ? recommended
                  : place.may_win()                 ? open
                                                    : dropped;
    own.marks.push_back(
        {.x = static_cast<double>(place.reach), .y = place.extra_cost(), .name = place.side.name});
  }
  Chart{.x_label = "instances run",
        .y_label = "extra cost, %",
        .series = {dropped, open, recommended}}
      .add_to(
          figures, "dropped",
          "When each setting was dropped, and how much more than the recommended one it cost on "
          "the instances that it ran.");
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
        std::max(720, 190 * static_cast<int>(keys_.size() + 1)),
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
        "unset ytics\nset style textbox opaque noborder\n" +
        labelled_tics('x', titles) + labels() + "plot " +
        (is_tested ? lines_of(2, "lw 1 lc rgb '#A0AAAAAA'", "ruled out") + ", \\\n  " : "") +
        lines_of(1, "lw 1.3 lc rgb '#700072B2'", is_tested ? "not ruled out" : "other settings") +
        ", \\\n  " + lines_of(0, "lt 2 lw 3.5", "recommended") + '\n';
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
    for (std::size_t axis = 0; axis < keys_.size(); ++axis) {
      const auto level = std::ranges::find(
          levels_[axis], study_.level(choice.side.runs.front()->run, keys_[axis]));
      figure.data += fmt::format(
          "{} {:.4f} {}\n", axis,
          height_of(axis, static_cast<std::size_t>(level - levels_[axis].begin())) + offset, kind);
    }
    const double height = choice.extra_cost() / most_extra_cost_;
    figure.data += fmt::format("{} {:.4f} {}\n\n", keys_.size(), height, kind);
    figure.spots.push_back(
        {static_cast<double>(keys_.size()), height,
         fmt::format("{}\nextra cost: {:.2f}%", choice.side.name, choice.extra_cost())});
  }

  [[nodiscard]] std::string labels() const {
    std::string commands;
    const auto add = [&](const std::string& text, std::size_t axis, double height) {
      commands +=
          fmt::format("set label {} at {},{:.4f} {} front\n", gnuplot_text(text), axis, height,
                      axis == keys_.size() ? "left offset 0.7,0" : "right offset -0.9,0 boxed");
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

void add_decision_figures(const Observations& observations, const Decision& decision,
                          std::vector<Figure>& figures) {
  if (decision.short_runs) add_short_runs(decision, *decision.short_runs, figures);
  if (observations.study().is_sequential()) add_dropping(decision, figures);
  if (decision.quickest) add_cost_against_time(decision, figures);
  if (decision.varied.size() >= fewest_parallel_axes)
    figures.push_back(
        ParallelCoordinates(observations, decision).figure(decision.ranking.is_tested()));
}

}  // namespace clrip
