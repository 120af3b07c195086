#include <regex>

#include "analysis/figures/chart.hpp"
#include "analysis/report/report.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

bool is_drawn(const std::vector<Series>& series) {
  std::vector<Figure> figures;
  Chart{"x", "y", series}.add_to(figures, "f", "");
  return !figures.empty();
}

const Figure& figure_named(const Report& report, const std::string& name) {
  const std::vector<Figure>& figures = report.sections.at(0).figures;
  return figures.at(
      static_cast<std::size_t>(std::ranges::find(figures, name, &Figure::name) - figures.begin()));
}

/// The setting with `grid=4` is the cheapest, and each further one is dearer and quicker. A run
/// starts from a plan that is ten times as dear, and waits nine tenths of its time for a core.
MadeUp slow_and_cheap(const std::string& grids, const std::string& limit) {
  return {{"s.yaml",
           "instances: {generate: {depots: 1, retailers: 1, count: 8}}\nalgorithms: {name: eea, "
           "grid: " +
               grids + ", time_limit: " + limit + "}"},
          [](const Study& study, const PlannedRun& run) -> std::vector<TracePoint> {
            const double grid = level_of(study, run, "grid");
            const double cost = 100 + grid + 0.01 * static_cast<double>(run.case_index);
            return {{0.05, 1, 10 * cost}, {0.1, 2, 1.05 * cost}, {40 / grid, 3, cost}};
          },
          [](const PlannedRun&, RunResult& result, std::string&) { result.cpu_seconds /= 10; }};
}

TEST(Figures, TwoPointsAndFlatLinesAreNotDrawn) {
  using Look = Series::Look;
  EXPECT_FALSE(is_drawn({{"a", Look::intervals, {{0, 1}, {1, 5}}}}));
  EXPECT_FALSE(is_drawn(
      {{"a", Look::band, {{0, 1}, {1, 1}, {2, 1.01}}}, {"b", Look::band, {{0, 9}, {2, 9}}}}));
  EXPECT_TRUE(
      is_drawn({{"a", Look::band, {{0, 1}, {1, 1}, {2, 3}}}, {"b", Look::band, {{0, 9}, {2, 9}}}}));
}

TEST(Figures, ABarIsTheRangeOfFewValuesAndNeverPassesTheLeastPossible) {
  const Series::Mark few = mark_of(0, {1, 9}, 0);
  EXPECT_EQ(std::pair(few.low, few.high), std::pair(1.0, 9.0));
  EXPECT_LT(mark_of(0, {0, 0, 0, 0, 0, 60}, -100).low, 0);
  EXPECT_EQ(mark_of(0, {0, 0, 0, 0, 0, 60}, 0).low, 0);
}

TEST(Figures, ConvergenceIsOnTheClockOfTheLimitAndLeavesOutTheDearStart) {
  for (const auto& [limit, clock, end] :
       {std::tuple("1 cpu", "CPU time, s", 1.0), {"10", "wall time, s", 10.0}}) {
    const MadeUp study = slow_and_cheap("[4, 5, 6]", limit);
    const Report report = make_report(study.results());
    const Figure& figure = figure_named(report, "convergence");
    EXPECT_TRUE(has(figure.commands, clock));
    EXPECT_NEAR(
        std::ranges::max(figure.spots, {}, [](const Spot& spot) { return spot.x; }).onward.at(0)[0],
        end, 1e-9);
    EXPECT_LT(std::ranges::max(figure.spots, {}, &Spot::y).y, 120);
  }
}

TEST(Figures, TheRecommendedSettingIsInEachWithTheFirstColourHoweverManyThereAre) {
  for (const char* grids : {"[6, 5, 4]", "{min: 4, max: 20, step: 1}"}) {
    const MadeUp study = slow_and_cheap(grids, "1 cpu");
    const Report report = make_report(study.results());
    for (const char* name : {"convergence", "cost-against-time", "time-to-target"})
      EXPECT_TRUE(std::regex_search(figure_named(report, name).commands,
                                    std::regex(R"(lt 1 lw 3.5 [^']*'grid=4 \(recommended)")))
          << name;
  }
}

TEST(Figures, TheMapHasTheRecommendedAlgorithmAndNamesThoseLeftOut) {
  const MadeUp study(
      {"s.yaml",
       "instances: {generate: {depots: 1, retailers: 1}}\nalgorithms: [hm, eea, sea, ga, lns]"},
      [](const Study&, const PlannedRun& run) {
        return costing(100 - static_cast<double>(run.setup_index));
      },
      [](const PlannedRun&, RunResult&, std::string&) {});
  const Report report = make_report(study.results());
  EXPECT_TRUE(has(figure_named(report, "map").commands, "'lns (recommended)'"));
  EXPECT_TRUE(figure_named(report, "map").caption.ends_with("Not drawn: eea; hm."));
}

}  // namespace
}  // namespace clrip::test
