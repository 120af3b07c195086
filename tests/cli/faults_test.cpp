#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "clrip/stop.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/store/database.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

namespace fs = std::filesystem;

/// Figures are no part of the store, and drawing them would take most of the time.
const std::string without_gnuplot = "PATH=/nowhere";

class Faults : public testing::Test {
 protected:
  [[nodiscard]] std::vector<std::string> run_words(const std::string& replicates = "2") const {
    return {"run", spec, "--out", out, "--threads", "2", "--set", "replicates=" + replicates};
  }

  Finished run(const std::string& replicates = "2", const std::string& limits = "") const {
    return Program(run_words(replicates), without_gnuplot + '\n' + limits).finish();
  }

  /// What a second run of the same study must repeat.
  [[nodiscard]] std::vector<std::string> stored() const {
    Database database(store);
    Statement rows = database.prepare(
        "SELECT key || ' ' || status || ' ' || quote(cost) || ' ' || solution FROM runs ORDER BY "
        "key");
    std::vector<std::string> all;
    while (rows.step()) rows.into(all.emplace_back());
    return all;
  }

  void expect_refusal_by_every_command(const std::string& cause) const {
    const std::string before = read_bytes(store);
    for (const std::vector<std::string>& words : {run_words("3"),
                                                  {"status", out},
                                                  {"export", out},
                                                  {"report", out},
                                                  {"merge", out, "--out", scratch / "all"}}) {
      const Finished finished = clrip(words);
      EXPECT_EQ(finished.exit, 2) << words[0];
      EXPECT_TRUE(has(finished.err, "results.sqlite: " + cause)) << words[0];
      EXPECT_TRUE(read_bytes(store) == before) << words[0];
    }
  }

  Scratch scratch;
  std::string out = scratch / "out";
  std::string store = out + "/results.sqlite";
  std::string spec = scratch.write("s.yaml",
                                   "instances: [{generate: {depots: 3, retailers: 20, count: 2}}]\n"
                                   "algorithms: [{name: hm}, {name: eea, generations: 100}]\n");
};

TEST_F(Faults, FiftyKillsAtRandomMomentsChangeNoResult) {
  // Long enough for several commits, in a fast build and in a slow one.
  std::size_t replicates = 1;
  double seconds = 0;
  while (seconds < 0.3) {
    fs::remove_all(out);
    const Stop clock;
    ASSERT_EQ(run(std::to_string(replicates *= 2)).exit, 0);
    seconds = clock.elapsed();
  }
  const std::vector<std::string> undisturbed = stored();
  ASSERT_EQ(undisturbed.size(), 4 * replicates);
  const std::string table = read_text(out + "/tables/s-summary.csv");
  Random random(50);
  for (int kills = 0; kills < 50;) {
    fs::remove_all(out);
    // Each resume may be killed in turn, also while it is rolling back the last one's commit.
    for (Finished finished{-SIGKILL, "", ""}; finished.exit != 0;) {
      Program program(run_words(std::to_string(replicates)), without_gnuplot);
      if (kills < 50) {
        std::this_thread::sleep_for(std::chrono::duration<double>(0.6 * seconds * random.unit()));
        program.signal(SIGKILL);
      }
      finished = program.finish();
      ASSERT_TRUE(finished.exit == 0 || finished.exit == -SIGKILL) << finished.err;
      kills += finished.exit == 0 ? 0 : 1;
    }
    ASSERT_EQ(stored(), undisturbed);
    ASSERT_EQ(read_text(out + "/tables/s-summary.csv"), table);
  }
}

TEST_F(Faults, AnInterruptedRunIsNotStoredAndSaysHowToResume) {
  for (const int signal : {SIGINT, SIGTERM}) {
    Program program(
        {"run", spec, "--out", out, "--set", "algorithms=[{name: eea, generations: 1e12}]"});
    program.await("to do");
    EXPECT_TRUE(has(run().err, "another clrip is writing here"));
    program.signal(signal);
    const Finished finished = program.finish();
    EXPECT_EQ(finished.exit, 130);
    EXPECT_TRUE(has(finished.err, "Run the same command to resume"));
    EXPECT_TRUE(stored().empty());
  }
}

TEST_F(Faults, AnInterruptionEndsAWriterThatWaitsForAReader) {
  Program program(run_words("20000"), without_gnuplot);
  program.await("to do");
  Database reader(store);
  reader.transaction("BEGIN IMMEDIATE", [&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    program.signal(SIGTERM);
    const Finished finished = program.finish();
    EXPECT_EQ(finished.exit, 130);
    EXPECT_TRUE(has(finished.err, "Run the same command to resume"));
  });
}

TEST_F(Faults, AStoreThatCannotGrowKeepsItsRunsAndResumes) {
  ASSERT_EQ(run().exit, 0);
  const std::vector<std::string> before = stored();
  const Finished stopped =
      run("20", "ulimit -f " + std::to_string(fs::file_size(store) / 512 + 16));
  EXPECT_EQ(stopped.exit, 2);
  EXPECT_TRUE(has(stopped.err, "results.sqlite: cannot write"));
  EXPECT_TRUE(std::ranges::includes(stored(), before));
  EXPECT_EQ(run("20").exit, 0);
  EXPECT_EQ(stored().size(), 80U);
}

TEST_F(Faults, AnOutputThatCannotBeWrittenWholeLeavesTheOldOne) {
  const std::string file = scratch.write("own/i.yaml", "old");
  const Finished finished = Program({"generate", "-o", file}, "ulimit -f 2").finish();
  EXPECT_EQ(finished.exit, 2);
  EXPECT_TRUE(has(finished.err, "i.yaml: cannot write"));
  EXPECT_EQ(read_text(file), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch / "own"), {}), 1);
  EXPECT_TRUE(has(Program({"generate"}, "exec >/dev/full").finish().err,
                  "cannot write to standard output"));
}

TEST_F(Faults, AReadOnlyFolderCanBeReadAndIsRefusedForWriting) {
  ASSERT_EQ(run().exit, 0);
  const std::string before = read_bytes(store);
  const auto as_reader = [&](const std::vector<std::string>& words) {
    return Program(words, without_write_access(out)).finish();
  };
  EXPECT_TRUE(has(as_reader(run_words("3")).err, "cannot write in the folder: Permission denied"));
  EXPECT_TRUE(has(as_reader({"report", out}).err, "cannot write: Permission denied"));
  EXPECT_EQ(parse_csv(as_reader({"export", out}).out).size(), 8U);
  EXPECT_TRUE(read_bytes(store) == before);
  Program({"--version"}, "chmod -R u+w '" + out + "'").finish();
}

TEST_F(Faults, ADamagedStoreIsNamedAndLeftUntouched) {
  ASSERT_EQ(run("9").exit, 0);
  const std::string whole = read_bytes(store);
  constexpr std::size_t page = 4096;
  for (const std::string& damaged :
       {std::string(2 * page, 'x'), whole.substr(0, whole.size() / 2), whole.substr(0, 50),
        std::string(whole).replace(whole.size() - page, page, page, '\0'),
        std::string(whole).replace(2 * page, page, page, '\xff')}) {
    scratch.write("out/results.sqlite", damaged);
    expect_refusal_by_every_command("the store is damaged");
  }
}

TEST_F(Faults, ANewerStoreOrAnotherDatabaseIsNamedAndLeftUntouched) {
  ASSERT_EQ(run().exit, 0);
  Database(store).execute("PRAGMA user_version = 999");
  expect_refusal_by_every_command("the store has format 999, from a newer version");
  Database(store).execute("PRAGMA application_id = 0");
  expect_refusal_by_every_command("this database is not a clrip store");
}

}  // namespace
}  // namespace clrip::test
