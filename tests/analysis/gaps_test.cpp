#include "analysis/tables/tabulate.hpp"
#include "engine/files/instance_writer.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/studies.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

const std::string gaps_spec =
    "instances: {generate: {depots: 3, retailers: 6}}\nalgorithms: hm\nreplicates: 2\n";

Table table_of(const Scratch& scratch, const std::string& text) {
  const Results results = run_plan(make_plan({scratch / "s.yaml", text}), scratch / "out");
  return tabulate(Observations(results.studies().at(0), results)).at(0);
}

TEST(Gaps, AreMeasuredFromTheOptimum) {
  const Table table = table_of(Scratch(), gaps_spec + "optimum: true");
  const Row row = parse_csv(to_csv(table)).at(0);
  const double optimum = brute_force_optimum(generated(3, 6));
  EXPECT_EQ(row.at("runs"), "2");
  EXPECT_TRUE(
      close(std::stod(row.at("best gap %")), 100 * (std::stod(row.at("best cost")) / optimum - 1)));
  EXPECT_EQ(table.notes, std::vector<std::string>{"This table is of one instance, 3x6-s1-1."});
}

TEST(Gaps, AreNotMeasuredFromALooseBound) {
  const Table table = table_of(Scratch(), gaps_spec + R"(optimum: {time_limit: 1e-9}
tables:
  - rows: [instance]
    columns: [{title: best, statistic: best}, {title: from, value: reference},
              {title: above bound, value: bound_gap, statistic: best}])");
  const Row row = parse_csv(to_csv(table)).at(0);
  const double optimum = brute_force_optimum(generated(3, 6));
  const double best = std::stod(row.at("best"));
  const double bound = best / (1 + std::stod(row.at("above bound")) / 100);
  EXPECT_LT(bound, 0.95 * optimum);
  EXPECT_GE(std::stod(row.at("from")), optimum - 1e-6);
  EXPECT_LE(std::stod(row.at("from")), best);
  EXPECT_TRUE(has(table.notes.at(0), "gaps are to the lowest cost found"));
  EXPECT_TRUE(has(table.notes.at(1), "The optimum may be up to"));
}

TEST(Gaps, BestKnownCostsAreReadAsSpreadsheetsSaveThem) {
  const Scratch scratch;
  for (const char* csv :
       {"instance,best_known\n3x6-s1-1,1234.5\n",
        "\ufeffMy costs;;\r\n\r\nSet;Best Known;Instance\r\nx;1.234,5;\"3x6-s1-1\"\r\n;;\r\n"}) {
    scratch.write("best.csv", csv);
    EXPECT_EQ(parse_csv(to_csv(table_of(scratch, gaps_spec + "best_known: best.csv")))
                  .at(0)
                  .at("reference"),
              "1234.5");
  }
  const auto error = [&](const char* csv) {
    scratch.write("best.csv", csv);
    return error_of([&] { table_of(scratch, gaps_spec + "best_known: best.csv"); });
  };
  EXPECT_TRUE(
      has(error("instance;best\n3x6-s1-1;1.234\n"), "best.csv:2: best_known: '1.234' may be"));
  EXPECT_TRUE(
      has(error("instance,best\n3x6-s1-1,1234,5\n"), "best.csv:2: 3 fields under a header of 2"));
  EXPECT_TRUE(has(error("instance,best\nother,1\n"), "s.yaml:4: best_known: lists none"));
}

TEST(Gaps, ABestKnownCostThatTwoFilesCouldClaimIsAnErrorThatNamesBoth) {
  const Scratch scratch;
  for (const char* folder : {"a", "b"}) {
    Instance instance = generated(2, folder[0] == 'a' ? 3 : 4);
    instance.name.clear();
    scratch.write(std::string(folder) + "/p1.yaml", instance_to_yaml(instance));
  }
  scratch.write("best.csv", "instance,best_known\np1,3000\n");
  const std::string error = error_of([&] {
    make_plan({scratch / "s.yaml",
               "{instances: {files: '*/p1.yaml'}, algorithms: hm, best_known: best.csv}"});
  });
  EXPECT_TRUE(has(error, "a/p1.yaml or of " + scratch / "b/p1.yaml"));
}

}  // namespace
}  // namespace clrip::test
