#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

class WatchedStudy : public testing::Test {
 protected:
  Finished run(const std::string& folder, const std::string& rest) const {
    const std::string spec = scratch.write(
        "s.yaml", "instances: {generate: {depots: 2, retailers: 8}}\nreplicates: 2\n" + rest);
    return clrip({"run", spec, "--out", scratch / folder});
  }

  [[nodiscard]] std::string table(const std::string& folder, const std::string& name) const {
    return clrip({"export", scratch / folder, "--table", name, "--study", "s"}).out;
  }

  Scratch scratch;
  std::string eea = "algorithms: {name: eea, generations: 5}\n";
};

TEST_F(WatchedStudy, AFinishedOneGainsItsCurvesAndKeepsItsRuns) {
  run("out", eea);
  const std::string runs = table("out", "runs");
  EXPECT_TRUE(parse_csv(table("out", "series")).empty());
  EXPECT_TRUE(has(run("out", eea + "series: true").err, "2 to do"));
  EXPECT_EQ(table("out", "runs"), runs);
  std::string generations;
  for (const Row& row : parse_csv(table("out", "series"))) {
    if (row.at("curve") == "generation") generations += row.at("value");
  }
  EXPECT_EQ(generations, "1234512345");
  EXPECT_TRUE(has(run("out", eea + "series: true").err, "2 already stored"));
  EXPECT_TRUE(std::filesystem::exists(scratch / "out/figures/s-series-pop_lr_mean.dat"));

  run("plain", eea);
  EXPECT_EQ(clrip({"merge", scratch / "out", "--out", scratch / "plain"}).exit, 0);
  EXPECT_EQ(table("plain", "series"), table("out", "series"));
}

TEST_F(WatchedStudy, AProgramsCurvesKeepTheirNames) {
  scratch.write("plan.json", R"({"routes": [{"depot": "D1", "retailers": ["R1", "R2"]}],
    "series": {"a \"b\", ../c": [[1, 0.5, -2.5], [900, 0.75, 1e30], "stray", [-1, 0, 0]]}})");
  const std::string spec = scratch.write("s.yaml", R"(
instances: {generate: {depots: 1, retailers: 2, demand: {max: 200}}}
series: true
algorithms: {name: own, command: [cp, plan.json, "{output}"]})");
  const Finished finished = clrip({"run", spec, "--out", scratch / "out"});
  ASSERT_EQ(finished.exit, 0) << finished.err;
  const std::vector<Row> rows = parse_csv(table("out", "series"));
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_EQ(rows[0].at("curve"), "a \"b\", ../c");
  EXPECT_EQ(rows[0].at("value"), "-2.5");
  EXPECT_EQ(rows[1].at("evaluations"), "900");
  EXPECT_EQ(rows[1].at("cpu_seconds"), "0.75");
  EXPECT_TRUE(std::filesystem::exists(scratch / "out/figures/s-series-1.dat"));
}

TEST_F(WatchedStudy, APluginsDecoderRunsInAWorkerAndGivesWhatGreedyDoes) {
  const Finished finished =
      run("out", "plugins: [" CLRIP_PLUGIN_DIR
                 "/libdecoder.so]\nseries: true\n"
                 "algorithms: {name: eea, generations: 20, decoder: [greedy, mine]}");
  ASSERT_EQ(finished.exit, 0) << finished.err;
  std::map<std::string, std::string> decoders;
  for (const Row& row : parse_csv(table("out", "runs")))
    decoders[row.at("run")] = row.at("decoder");
  std::map<std::string, std::vector<double>> first_means;
  for (const Row& row : parse_csv(table("out", "series"))) {
    if (row.at("curve") == "pop_l_mean")
      first_means[decoders.at(row.at("run"))].push_back(std::stod(row.at("value")));
  }
  EXPECT_TRUE(close(first_means.at("mine").front(), first_means.at("greedy").front(), 1e-6));
}

}  // namespace
}  // namespace clrip::test
