#include "analysis/report/first_screen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/verdict_text.hpp"
#include "analysis/report/report.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// On 12 instances, the setting with grid=4 costs 100, and each further one its `extra` more, give
/// or take `noise`.
MadeUp settings_costing(const std::vector<double>& extra, double noise, const std::string& rest) {
  return {
      {"s.yaml",
       "instances: {generate: {depots: 1, retailers: 1, count: 12}}\n"
       "algorithms: {name: eea, grid: {min: 4, step: 1, max: " +
           std::to_string(4 + extra.size()) + "}}\n" + rest},
      [=](const Study&, const PlannedRun& run) {
        const double swing = noise * (static_cast<double>(run.case_index % 3) - 1);
        return costing(run.setup_index == 0 ? 100 : 100 + extra.at(run.setup_index - 1) + swing);
      },
      // A report needs its runs to have a machine.
      [](const PlannedRun&, RunResult&, std::string&) {}};
}

TEST(FirstScreen, AClaimsRowHasTheKnownEffectAndTheFiguresOfItsSentence) {
  const MadeUp study = settings_costing(
      {25, 100}, 1,
      "source: paper\nclaims:\n- {best: {grid: 4}, reported: [30, 15], margin: 2}\n"
      "- {best: {grid: 5}}\n- {text: Lost, not_testable: No code.}\n"
      "- {rises: grid, reported: 90}\n- {best: {grid: 4}, value: cpu_seconds, margin: 1}");
  const Report report = make_report(study.results());
  const Forest& forest = report.claims.value();
  ASSERT_EQ(forest.rows.size(), 5U);
  EXPECT_NEAR(forest.rows[0].effect.value(), -20, 0.01);
  EXPECT_EQ(forest.rows[0].reported, -15);
  EXPECT_EQ(forest.rows[0].margin, 2);
  EXPECT_TRUE(forest.rows[0].figures.ends_with("; paper -15% to -30%"));
  EXPECT_NEAR(forest.rows[1].effect.value(), 25, 0.01);
  EXPECT_EQ(forest.rows[2].effect, std::nullopt);
  EXPECT_NEAR(forest.rows[3].effect.value(), 100, 0.01);
  EXPECT_EQ(forest.rows[3].reported, 90);
  const std::string html = to_html(report);
  for (std::size_t i = 0; i < forest.rows.size(); ++i) {
    const Forest::Row& row = forest.rows[i];
    EXPECT_EQ(row.status, report.verdicts.rows[i][1].text);
    const std::size_t evidence = html.find("id=\"" + row.anchor + '"');
    ASSERT_NE(evidence, std::string::npos);
    EXPECT_LT(html.find("href=\"#" + row.anchor + '"'), html.find("<table"));
    const std::string sentences = html.substr(evidence, html.find("</div>", evidence) - evidence);
    EXPECT_TRUE(has(sentences, row.name));
    if (!row.interval) continue;
    EXPECT_TRUE(
        has(sentences, fmt::format("{:+.2f}% to {:+.2f}%", row.interval->low, row.interval->high)));
  }
  const std::vector<Forest::Panel> panels = forest.panels();
  ASSERT_EQ(panels.size(), 2U);
  EXPECT_EQ(panels[0].axis, "change in cost, %");
  EXPECT_EQ(panels[0].ticks, (std::vector<double>{0, 50, 100}));
  EXPECT_EQ(panels[1].axis, "change in CPU time, %");
}

TEST(FirstScreen, AnEffectThatLeansTheWrongWayIsNotCalledAGain) {
  const MadeUp study = settings_costing({-1}, 4, "claims: {best: {grid: 4}, reported: 6}");
  const Report report = make_report(study.results());
  EXPECT_EQ(report.claims.value().rows.at(0).status, "smaller than reported");
  EXPECT_TRUE(report.claims.value().rows.at(0).details.at(0).starts_with("No gain was seen"));
}

TEST(FirstScreen, ThePageTheTerminalAndCsvShowTheComparisonWithTheLeastGain) {
  // The rival that is further off is the noisier, so it has the larger p-value.
  for (const double sign : {1, -1}) {
    const MadeUp study(
        {"s.yaml",
         "instances: {generate: {depots: 1, retailers: 1, count: 12}}\n"
         "algorithms: {name: eea, grid: [4, 5, 6]}\n"
         "claims: {all: [{best: {grid: 4}}, {rises: grid, value: cpu_seconds}]}"},
        [&](const Study&, const PlannedRun& run) -> std::vector<TracePoint> {
          const auto setup = static_cast<double>(run.setup_index);
          const double swing =
              std::pow(setup, 4) * 0.3 * (static_cast<double>(run.case_index % 3) - 1);
          return {{1 + 0.1 * setup, 1, 100 + sign * 10 * setup + swing}};
        },
        [](const PlannedRun&, RunResult&, std::string&) {});
    const Report report = make_report(study.results());
    const std::string weakest =
        std::string("cost of grid=4 against grid=") + (sign > 0 ? '5' : '6');
    EXPECT_TRUE(has(report.claims.value().rows.at(0).details.back(), weakest));
    EXPECT_TRUE(has(to_terminal(report, {"s"}), weakest));
    EXPECT_EQ(parse_csv(to_csv(report.verdicts)).at(0).at("comparison"), weakest);
  }
}

TEST(FirstScreen, ARowQuotesNoOtherComparisonAtEqualTime) {
  // grid=5 decides the claim, and grid=6 alone is slow.
  const MadeUp study({"s.yaml",
                      "instances: {generate: {depots: 1, retailers: 1, count: 12}}\n"
                      "algorithms: {name: eea, grid: [4, 5, 6]}\nclaims: {best: {grid: 4}}"},
                     [](const Study&, const PlannedRun& run) -> std::vector<TracePoint> {
                       if (run.setup_index == 2) return {{0.5, 1, 130}, {4, 2, 120}};
                       return costing(run.setup_index == 0 ? 100 : 90);
                     });
  EXPECT_EQ(explanation_of(study.verdicts().at(0)), "grid=5 has the lower cost.");
  EXPECT_TRUE(has(evidence_of(study.verdicts().at(0)), "In another comparison, grid=6 takes 4"));
}

TEST(FirstScreen, TheRaceShowsWhoIsLeftAndSaysWhomItLeavesOut) {
  const MadeUp few = settings_costing({50, 0.5, 40, 30, 20, 10, 60}, 3, "");
  const Report report = make_report(few.results());
  const Forest& race = report.sections.at(0).race.value();
  EXPECT_EQ(race.title, "Still in the race: 2 of 8 settings are not ruled out");
  std::string rows;
  for (const Forest::Row& row : race.rows)
    rows += fmt::format("{} {:.0f} {}\n", row.name, row.effect.value(), row.status);
  EXPECT_EQ(
      rows,
      "grid=4 0 recommended\ngrid=6 0 not ruled out\ngrid=10 (the defaults) 10 ruled out: dearer\n"
      "grid=9 20 ruled out: dearer\ngrid=8 30 ruled out: dearer\n");

  const MadeUp many = settings_costing(std::vector(24, 0.5), 3, "");
  EXPECT_TRUE(has(make_report(many.results()).sections.at(0).race.value().caption,
                  "leaves out 15 of those in the race"));
}

TEST(FirstScreen, BothPicturesAreDrawnWhateverTheirNamesAndSizes) {
  const std::string word(200, 'W');
  const MadeUp study = settings_costing(
      {0, 1e9}, 0,
      "source: <b>'s\nclaims:\n- {text: " + word +
          "서울, best: {grid: 6}, reported: 1e-6}\n"
          "- {best: {grid: 4}, value: routes}\n- {text: '`x` <i>', not_testable: No code.}");
  Report report = make_report(study.results());
  const Scratch scratch;
  Figure& claims = report.claims.value().figure;
  ASSERT_EQ(draw_figures({&claims, &report.sections.at(0).race.value().figure}, scratch / ""), "");
  EXPECT_TRUE(read_bytes(scratch / "race.pdf").starts_with("%PDF"));
  for (const char* text : {"서울", "`x` &lt;i>", "contradicted", "change in number of routes"})
    EXPECT_TRUE(has(claims.svg, text));
  EXPECT_GE(std::ranges::count(claims.svg, 'W'), 200);
  EXPECT_FALSE(has(to_html(report), "<i>"));
}

TEST(FirstScreen, NoAdviceAsksForMoreInstancesThanAnyoneWouldRun) {
  const MadeUp study = settings_costing({0.1}, 3, "claims: {best: {grid: 4}}");
  EXPECT_GT(study.verdicts().at(0).as_run.blocks_to_decide().value(), 5000U);
  EXPECT_EQ(
      explanation_of(study.verdicts().at(0)),
      "At the spread seen, no practical number of instances would decide. To test whether the "
      "difference matters, give the claim a margin.");
  EXPECT_TRUE(has(study.findings(), "no practical number of instances"));
}

}  // namespace
}  // namespace clrip::test
