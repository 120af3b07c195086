#include "analysis/tables/tabulate.hpp"
#include "tests/support/studies.hpp"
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

}  // namespace
}  // namespace clrip::test
