#include "analysis/tables/tabulate.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string tables_spec = R"(
replicates: 3
instances: [{generate: {depots: 3, retailers: [12, 7]}}]
algorithms: [hm, {name: eea, generations: 20}]
tables:
  - rows: [retailers]
    columns:
      - {statistic: best, where: {algorithm: eea}}
      - {statistic: best, where: {algorithm: eea}, improvement_over: {algorithm: hm}}
      - {published: cost}
    published: [{retailers: 12.0, cost: 1.50}]
)";

TEST(Tables, FiguresEqualThoseOfDirectRuns) {
  const Scratch scratch;
  const Plan plan = make_plan({"s.yaml", tables_spec});
  const Results results = run_plan(plan, scratch / "out");
  const Table table = tabulate(Observations(results.studies().at(0), results)).at(0);
  double hm = unlimited;
  double eea = unlimited;
  for (std::uint64_t i = 0; i < 3; ++i) {
    const std::uint64_t seed = plan.study.cases[0].first_seed + i;
    hm = std::min(hm, cost_of(solve(generated(3, 12), {"hm", seed})));
    eea = std::min(eea, cost_of(solve(generated(3, 12), {"eea", seed, {{"generations", "20"}}})));
  }
  ASSERT_EQ(table.rows.size(), 2U);
  EXPECT_EQ(table.rows[1][0].text, "12");
  EXPECT_EQ(table.rows[1][1].number, eea);
  EXPECT_TRUE(close(*table.rows[1][2].number, 100 * (hm - eea) / hm));
  EXPECT_EQ(table.rows[1][3].text, "1.50");
  EXPECT_EQ(table.rows[0][3].text, "n/a");
}

TEST(Tables, MissingRunsAreShown) {
  const Scratch scratch;
  const Results results = run_plan(make_plan({"s.yaml", tables_spec}), scratch / "out", 1, 4);
  const Table table = tabulate(Observations(results.studies().at(0), results)).at(0);
  EXPECT_EQ(table.rows[0].back().text, "5 missing");
  EXPECT_EQ(table.rows[1].back().text, "3 missing");
}

TEST(Tables, UsersTextStaysText) {
  const Table table{
      .header = {"name", "n"},
      .rows = {{{"=1+1"}, Cell::fixed(-1.25, 1)}, {{"a|<b>,\"`\n"}, {}}, {{"서울"}, {}}}};
  EXPECT_EQ(to_csv(table), "name,n\n'=1+1,-1.25\n\"a|<b>,\"\"`\n\",\n서울,\n");
  EXPECT_TRUE(has(to_markdown(table), "| a\\|\\<b\\>,\"\\`  |"));
  EXPECT_TRUE(has(to_markdown(table), "| 서울          |"));
  EXPECT_TRUE(has(to_terminal(table), "a|<b>,\"`\\n\n"));
}

TEST(Tables, ReadersGetBlocksWithoutEmptyColumnsAndCsvGetsEveryColumn) {
  const Table table{.header = {"n", "theirs", "ours", "sd"},
                    .rows = {{{"a"}, {"1"}, {"2"}, {"n/a"}}, {{"b"}, {"3"}, {"4"}, {""}}},
                    .blocks = {1, 2, 1, 1}};
  EXPECT_EQ(to_terminal(table),
            "n   ours\n--  ----\na   2\nb   4\n\nn   theirs\n--  ------\na   1\nb   3\n");
  EXPECT_EQ(to_csv(table), "n,theirs,ours,sd\na,1,2,n/a\nb,3,4,\n");
}

TEST(Tables, AnyTableFitsTheTerminalAndLosesNoText) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    Table table{.keys = 1 + random.below(3)};
    const std::size_t columns = table.keys + random.below(25);
    const auto text_of = [&](char letter) {
      std::string text(1, letter);
      for (std::size_t words = random.below(4); words > 0; --words)
        text += ' ' + std::string(1 + random.below(random.below(9) == 0 ? 150 : 9), letter);
      return text;
    };
    table.rows.resize(3);
    for (std::size_t column = 0; column < columns; ++column) {
      table.header.push_back(text_of('T'));
      for (std::vector<Cell>& row : table.rows)
        row.push_back({text_of(column < table.keys ? 'k' : 'x')});
    }
    const std::string shown = to_terminal(table);
    for (const std::string& line : split(shown, '\n'))
      ASSERT_LE(line.size(), terminal_width) << shown;
    ASSERT_EQ(std::ranges::count(shown, 'x'), std::ranges::count(to_csv(table), 'x')) << shown;
  }
}

TEST(Tables, ATableOfOneInstanceSaysSo) {
  const auto notes_for = [](const std::string& instances) {
    const MadeUp study(
        {"s.yaml", "algorithms: {name: eea, grid: [4, 5]}\ninstances: {generate: {depots: 1, " +
                       instances + "}}"},
        [](const Study&, const PlannedRun&) { return costing(1); });
    return join(tabulate(study.observations()).at(0).notes, " ");
  };
  EXPECT_TRUE(has(notes_for("retailers: 1"), "of one instance, 1x1"));
  EXPECT_TRUE(has(notes_for("retailers: [1, 2]"), "Each row is of one instance"));
  EXPECT_FALSE(has(notes_for("retailers: 1, count: 2"), "of one instance"));
}

TEST(Tables, TimesHaveUnitsExceptInCsv) {
  EXPECT_EQ(Cell::of_seconds(4.92e-6).text, "4.92 µs");
  EXPECT_EQ(Cell::of_seconds(0.1494).text, "149 ms");
  EXPECT_EQ(Cell::of_seconds(0.99999).text, "1.00 s");
  EXPECT_EQ(Cell::of_seconds(301).text, "301 s");
  EXPECT_EQ(csv_line({Cell::of_seconds(0.25)}), "0.25\n");
}

TEST(Tables, ADistanceIsTheMeanOverThePublishedRowsAndLeavesFurtherSamplesOut) {
  const MadeUp study(
      {"s.yaml", R"(
samples_for_claims: 3
instances: {generate: {depots: 1, retailers: [1, 2, 3]}}
algorithms: {name: eea, grid: [4, 5]}
tables:
  rows: grid
  columns: {distance_from: cost}
  published_by: retailers
  published: [{retailers: 1, cost: 4}, {retailers: 2, cost: 10}]
)"},
      [](const Study& made, const PlannedRun& run) {
        if (made.cases[run.case_index].sample > 1) return costing(1000);
        return costing(level_of(made, run, "grid") * level_of(made, run, "retailers"));
      });
  const Table table = tabulate(study.observations()).at(0);
  EXPECT_EQ(table.rows.at(0).at(1).text, "10.0");  // 4 against 4, and 8 against 10
  EXPECT_EQ(table.rows.at(1).at(1).text, "12.5");  // 5 against 4, and 10 against 10
}

}  // namespace
}  // namespace clrip::test
