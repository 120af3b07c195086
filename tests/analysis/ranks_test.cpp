#include "analysis/report/report.hpp"
#include "analysis/statistics/rank_tests.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

Node scipy_cases() {
  return parse_json(read_text(source("tests/data/rank_tests.json")), {});
}

std::vector<double> numbers_in(const Node& list) {
  std::vector<double> numbers(list.children.size());
  std::ranges::transform(list.children, numbers.begin(),
                         [](const Node& one) { return one.number(); });
  return numbers;
}

void expect_as_scipy(double ours, const Node& theirs) {
  EXPECT_NEAR(ours, theirs.number(), 1e-9 * theirs.number()) << theirs.key;
}

TEST(RankTests, AgreeWithSciPyWithTiesAndZeros) {
  const Node cases = scipy_cases();
  ASSERT_EQ(cases.at("wilcoxon").children.size(), 12U);
  for (const Node& one : cases.at("wilcoxon").children) {
    const RankTest test = wilcoxon(numbers_in(one.at("differences")));
    expect_as_scipy(test.statistic, one.at("statistic"));
    expect_as_scipy(test.p, one.at("p"));
  }
  for (const Node& one : cases.at("friedman").children) {
    BlockMatrix blocks;
    std::ranges::transform(one.at("blocks").children, std::back_inserter(blocks), numbers_in);
    expect_as_scipy(friedman(blocks).statistic, one.at("statistic"));
    expect_as_scipy(friedman(blocks).p, one.at("p"));
    expect_as_scipy(critical_difference(blocks.front().size(), blocks.size()), one.at("critical"));
  }
  EXPECT_EQ(wilcoxon(std::vector<double>(20)).p, 1);
  EXPECT_EQ(friedman({{1, 1, 1}, {2, 2, 2}}).p, 1);
}

TEST(RankTests, AReportHasOneTableAndADiagramWhoseBarsFollowTheCriticalDifference) {
  const MadeUp study(
      {"s.yaml",
       "instances: {generate: {depots: 1, retailers: 1, count: 8}}\n"
       "algorithms: {name: eea, grid: [4, 5, 6]}"},
      [](const Study&, const PlannedRun& run) {
        return costing(100 + static_cast<double>(run.setup_index * (1 + run.case_index)));
      },
      [](const PlannedRun&, RunResult&, std::string&) {});
  const Report report = make_report(study.results());
  const Section& section = report.sections.at(0);
  const std::vector<Row> rows =
      parse_csv(to_csv(*std::ranges::find(section.statistics, "s-ranks", &Table::name)));
  EXPECT_EQ(rows.at(0).at("Friedman chi-squared"), "16");
  EXPECT_EQ(rows.at(2).at("mean rank"), "3");
  EXPECT_EQ(std::stod(rows.at(2).at("p")), 2.0 / 256);
  EXPECT_EQ(std::stod(rows.at(2).at("p (Holm)")), 4.0 / 256);
  // The critical difference is 1.17, so it joins neighbours only.
  const std::string data = std::ranges::find(section.figures, "ranks", &Figure::name)->data;
  EXPECT_TRUE(data.ends_with("\n0.9750 0.35\n2.0250 0.35\n\n1.9750 0.7\n3.0250 0.7\n\n")) << data;
}

}  // namespace
}  // namespace clrip::test
