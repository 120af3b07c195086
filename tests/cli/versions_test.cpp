#include <cmath>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

class TwoVersions : public testing::Test {
 protected:
  /// Runs the spec into a folder of this name, and returns the folder.
  std::string version(const std::string& name, const std::vector<std::string>& changes = {}) const {
    std::vector<std::string> words = {"run", spec, "--out", scratch / name};
    for (const std::string& change : changes) words.insert(words.end(), {"--set", change});
    without_figures(words);
    return scratch / name;
  }

  static Finished without_figures(const std::vector<std::string>& words) {
    return Program(words, "export PATH=/nonexistent").finish();
  }

  Scratch scratch;
  std::string spec =
      scratch.write("s.yaml",
                    "instances: {generate: {depots: 4, retailers: 30, count: 10}}\n"
                    "algorithms: {name: eea, generations: 30, decoder: optimal_split}\n");
};

TEST_F(TwoVersions, OnlyAWorseOneFailsTheGate) {
  const std::string good = version("good");
  const std::string bad = version("bad", {"decoder=greedy", "generations=0", "count=12"});
  const Finished worse = clrip({"report", good, bad});
  EXPECT_EQ(worse.exit, 1) << worse.err;
  EXPECT_TRUE(has(worse.out, "The new version is worse for eea in s."));
  EXPECT_TRUE(has(worse.out, "0 old and 2 new runs have no partner"));
  EXPECT_TRUE(has(read_text(bad + "/comparison/report.html"), "The new version is worse"));

  const std::vector<Row> before = parse_csv(clrip({"export", good}).out);
  const std::vector<Row> after = parse_csv(clrip({"export", bad}).out);
  double change = 0;
  for (std::size_t i = 0; i < before.size(); ++i)
    change += std::log(std::stod(after[i].at("cost")) / std::stod(before[i].at("cost"))) / 10;
  EXPECT_NEAR(
      std::stod(parse_csv(read_text(bad + "/comparison/tables/versions.csv")).at(0).at("change")),
      100 * std::expm1(change), 1e-6);

  EXPECT_EQ(without_figures({"report", bad, good}).exit, 0);
  EXPECT_EQ(without_figures({"report", good, bad, "--margin", "500"}).exit, 0);
  EXPECT_TRUE(has(without_figures({"report", good, good}).out, "the same"));
}

TEST_F(TwoVersions, DataThatCouldNotFailDoNotPass) {
  const std::string good = version("good");
  const Finished few =
      without_figures({"report", good, version("few", {"generations=0", "count=3"})});
  EXPECT_EQ(few.exit, 2);
  EXPECT_TRUE(has(few.out, "cannot be judged"));
  const Finished other = without_figures({"report", good, version("other", {"seed=2"})});
  EXPECT_EQ(other.exit, 2);
  EXPECT_TRUE(has(other.err, "no runs to pair"));
}

TEST_F(TwoVersions, ASettingWithoutAPartnerDoesNotPass) {
  const Finished renamed = without_figures(
      {"report", version("old", {"algorithms=[hm, {name: eea, generations: 5}]"}),
       version("new", {"algorithms=[hm, {name: eea, label: evolved, generations: 1}]"})});
  EXPECT_EQ(renamed.exit, 2);
  EXPECT_TRUE(has(renamed.out, "no setting to set against eea."));
}

TEST_F(TwoVersions, AnUnfinishedStudyDoesNotPass) {
  const std::string whole = version("whole", {"retailers=[5, 8]"});
  const std::string half = version("half", {"retailers=[5, 8]"});
  ASSERT_EQ(clrip({"forget", half, "--where", "retailers=8"}).exit, 0);
  const Finished unfinished = without_figures({"report", whole, half});
  EXPECT_EQ(unfinished.exit, 2);
  EXPECT_TRUE(has(unfinished.out, "the new results lack 10 runs of 's'"));
  EXPECT_EQ(without_figures({"report", half, whole}).exit, 2);
}

TEST_F(TwoVersions, ARunThatNowFailsIsWorse) {
  const Finished failing = without_figures(
      {"report", version("good"),
       version("broken",
               {R"(algorithms={name: mine, command: [/bin/false, "{instance}", "{output}"]})"})});
  EXPECT_EQ(failing.exit, 1) << failing.err;
  EXPECT_TRUE(has(read_text(scratch / "broken/comparison/tables/versions.csv"),
                  "10 runs failed that did not before"));
}

}  // namespace
}  // namespace clrip::test
