#include <csignal>
#include <thread>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/store/results.hpp"
#include "experiments/store/schema.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

namespace fs = std::filesystem;

/// tests/data/stores has a folder for each store format, which is never written again.
TEST(StoreFixtures, EachOpensWhole) {
  std::size_t runs = 0;
  for (const fs::directory_entry& fixture : fs::directory_iterator(source("tests/data/stores"))) {
    const Scratch scratch;
    const std::string out = scratch / "out";
    fs::copy(fixture, out);
    const std::vector<Row> expected = parse_csv(read_text(out + "/export.csv"));
    const std::vector<Row> rows = parse_csv(clrip({"export", out}).out);
    ASSERT_EQ(rows.size(), expected.size());
    for (std::size_t i = 0; i < rows.size(); ++i, ++runs) {
      for (const auto& [column, value] : expected[i]) EXPECT_EQ(rows[i].at(column), value);
      if (rows[i].at("status") != "ok") continue;
      const auto part = [&](const std::string& name) {
        return clrip({"export", out, "--" + name, rows[i].at("run")}).out;
      };
      const std::string verdict = clrip({"check", scratch.write("i.yaml", part("instance")),
                                         scratch.write("s.json", part("solution"))})
                                      .out;
      EXPECT_TRUE(has(verdict, std::to_string(std::stod(rows[i].at("cost")))));
      EXPECT_FALSE(parse_csv(part("trace")).empty());
    }
    const Finished report = clrip({"report", out});
    EXPECT_EQ(report.exit, 0) << report.err;
    EXPECT_EQ(read_text(out + "/tables/costs.csv"), read_text(out + "/costs.csv"));
    EXPECT_EQ(clrip({"merge", out, "--out", scratch / "all"}).exit, 0);
  }
  EXPECT_GT(runs, 0U);
}

class FirstFormat : public testing::Test {
 protected:
  FirstFormat() {
    fs::copy(source("tests/data/stores/format-1"), out);
    const Results results = Results::of_folder(out);
    const Study& study = results.studies().at(0);
    spec = scratch.write("fixture.yaml", study.spec_text);
    scratch.write("roads.yaml", "name: " + study.cases.at(1).name + '\n' +
                                    results.instance_yaml(study.cases.at(1).instance));
    exported = clrip({"export", out}).out;
  }

  [[nodiscard]] std::uint64_t format() const {
    return Database(store).whole_number("PRAGMA user_version");
  }

  Scratch scratch;
  std::string out = scratch / "out";
  std::string store = out + "/results.sqlite";
  std::string spec;
  std::string exported;
  /// The external solver's identity depends on this machine's copy of the program.
  std::vector<std::string> resume = {"run",   scratch / "fixture.yaml",
                                     "--out", out,
                                     "--set", "algorithms=[hm, {name: eea, generations: 5}]",
                                     "--set", "claims={rises: retailers}"};
};

TEST_F(FirstFormat, KeepsTheColumnsOfItsExportInTheirOrder) {
  const std::string released = split(read_text(out + "/export.csv"), '\n').front();
  EXPECT_TRUE(exported.starts_with(released + ',')) << exported;
}

TEST_F(FirstFormat, IsUpgradedByAWriterAndItsRunsAreNotDoneAgain) {
  ASSERT_EQ(format(), 1U);
  const std::vector<Row> before = parse_csv(exported);
  resume.insert(resume.end(), {"--set", "optimum=false"});
  EXPECT_TRUE(has(clrip(resume).err, "4 already stored, 0 to do"));
  EXPECT_EQ(format(), current_format());
  resume.insert(resume.end(), {"--set", "replicates=2"});
  EXPECT_TRUE(has(clrip(resume).err, "4 already stored, 4 to do"));
  std::map<std::string, Row> after;
  for (const Row& row : parse_csv(clrip({"export", out}).out)) after[row.at("run")] = row;
  EXPECT_EQ(after.size(), before.size() + 4);
  for (const Row& old : before) {
    for (const RunField& field : run_fields()) {
      // These have a column for each metric or term instead, and the fixture has no terms.
      if (field.name == "metrics" || field.name.ends_with("terms")) continue;
      EXPECT_EQ(after.at(old.at("run")).at(field.name), old.at(field.name));
    }
  }
  for (const auto& [key, row] : after)
    EXPECT_EQ(row.at("machine_load").empty(), row.at("replicate") == "1");
}

TEST_F(FirstFormat, SurvivesAKillInTheMiddleOfItsUpgrade) {
  {
    // An open query lets the upgrade write its journal, and keeps it from committing.
    Database viewer(store);
    Statement query = viewer.prepare("SELECT * FROM runs");
    ASSERT_TRUE(query.step());
    Program writer(resume);
    for (int tries = 0; !fs::exists(store + "-journal") && tries < 60'000; ++tries)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    writer.signal(SIGKILL);
    ASSERT_EQ(writer.finish().exit, -SIGKILL);
    ASSERT_TRUE(fs::exists(store + "-journal"));
  }
  EXPECT_EQ(clrip({"export", out}).out, exported);
  EXPECT_EQ(format(), 1U);
  EXPECT_EQ(clrip(resume).exit, 0);
  EXPECT_EQ(format(), current_format());
}

TEST_F(FirstFormat, InAReadOnlyFolderStillReportsExportsAndMerges) {
  const std::string before = read_bytes(store);
  const auto as_reader = [&](const std::vector<std::string>& words) {
    return Program(words, without_write_access(out)).finish();
  };
  EXPECT_EQ(as_reader({"export", out}).out, exported);
  EXPECT_EQ(as_reader({"report", out, "--out", scratch / "report"}).exit, 0);
  EXPECT_EQ(read_text(scratch / "report/tables/costs.csv"), read_text(out + "/costs.csv"));
  EXPECT_EQ(as_reader({"merge", out, "--out", scratch / "all"}).exit, 0);
  EXPECT_EQ(clrip({"export", scratch / "all"}).out, exported);
  EXPECT_TRUE(read_bytes(store) == before);
  Program({"--version"}, "chmod -R u+w '" + out + "'").finish();
}

TEST_F(FirstFormat, AnUnknownStatusIsAnErrorAndNotSomeDefault) {
  Database(store).execute("UPDATE runs SET status = 'okay' WHERE rowid = 1");
  EXPECT_TRUE(has(clrip({"export", out}).err, "a run has the unknown status 'okay'"));
}

}  // namespace
}  // namespace clrip::test
