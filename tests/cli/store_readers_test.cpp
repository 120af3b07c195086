#include "experiments/store/store_reader.hpp"

#include <cstdlib>

#include "engine/support/text_file.hpp"
#include "experiments/store/results.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

namespace fs = std::filesystem;

/// A writer whose locks nobody sees, as on another node of many clusters.
Database writer_on_another_node(const fs::path& file) {
  setenv("CLRIP_LOCKS", "off", 1);
  Database writer(file);
  unsetenv("CLRIP_LOCKS");
  return writer;
}

class StoreReaders : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(clrip({"run", spec, "--out", out, "--shard", "1/2"}).exit, 0);
    committed = clrip({"export", out}).out;
    ASSERT_EQ(parse_csv(committed).size(), 20U);
  }

  /// Starts a write that is too large for SQLite's cache, so that a part of it reaches the file.
  static void begin_to_spoil(Database& writer) {
    const std::string before = read_bytes(writer.file());
    writer.execute(
        "PRAGMA cache_size = 1; BEGIN; UPDATE runs SET cost = 1, output = zeroblob(30000)");
    ASSERT_FALSE(read_bytes(writer.file()).starts_with(before));
  }

  /// Runs each command that reads the folder's shards, and expects them to stay as they are.
  void expect_every_reader_to_see_the_last_commit() const {
    const auto content = [&] {
      std::map<fs::path, std::string> files;
      for (const fs::directory_entry& entry : fs::directory_iterator(out)) {
        if (entry.path().filename().string().starts_with("shard-"))
          files[entry] = read_bytes(entry);
      }
      return files;
    };
    const auto before = content();
    const std::string all = scratch / "all";
    const std::vector<std::pair<std::vector<std::string>, std::string>> readers = {
        {{"status", out, "--verify"}, "Priced 20 solutions again: all are as stored"},
        {{"export", out}, committed},
        {{"report", out, "--out", scratch / "report"}, "Report: "},
        {{"merge", out, "--out", all}, "20 runs stored, 20 missing"},
        {{"export", all}, committed},
        {{"forget", out, "--where", "label=hm", "--dry-run"}, "would forget 20 of 20"},
        {{"run", spec, "--out", out, "--dry-run"}, "20 already stored"},
        {{"run", spec, "--out", out, "--shard", "1/2", "--dry-run"}, "20 already stored"},
        {{"submit", spec, "--out", out, "--dry-run"}, "20 already stored"}};
    for (const auto& [words, said] : readers) {
      const Finished reader = Program(words, "PATH=/nowhere").finish();
      EXPECT_TRUE(has(reader.out + reader.err, said)) << words[0];
      ASSERT_TRUE(content() == before) << words[0];
    }
  }

  Scratch scratch;
  std::string out = scratch / "a ?#%41 folder";
  std::string shard = out + "/shard-1-of-2.sqlite";
  std::string spec = scratch.write(
      "s.yaml", "{replicates: 40, instances: {generate: {retailers: 5}}, algorithms: hm}");
  std::string committed;
};

TEST_F(StoreReaders, LeaveTheUnfinishedWriteOfAnotherNodeToItsWriter) {
  Database writer = writer_on_another_node(shard);
  ASSERT_NO_FATAL_FAILURE(begin_to_spoil(writer));
  expect_every_reader_to_see_the_last_commit();
  writer.execute("COMMIT");
  EXPECT_EQ(writer.whole_number("SELECT sum(cost) FROM runs"), 20U);
  EXPECT_EQ(parse_csv(clrip({"export", out}).out).at(19).at("cost"), "1");
}

TEST_F(StoreReaders, LeaveTheJournalBesideAnEmptyFile) {
  Database writer = writer_on_another_node(out + "/shard-2-of-2.sqlite");
  writer.execute("BEGIN; CREATE TABLE first (x)");
  ASSERT_EQ(fs::file_size(writer.file()), 0U);
  ASSERT_TRUE(fs::exists(writer.journal()));
  expect_every_reader_to_see_the_last_commit();
  // Only a reader whose locks always succeed gets as far as to delete the journal.
  EXPECT_EQ(Program({"status", out}, "export CLRIP_LOCKS=off").finish().exit, 0);
  EXPECT_TRUE(fs::exists(writer.journal()));
  writer.execute("COMMIT");
}

TEST_F(StoreReaders, ReadWhatAKilledWriterLeftAndTheNextWriterResumesIt) {
  const fs::path left = scratch / "left";
  {
    Database writer = writer_on_another_node(shard);
    ASSERT_NO_FATAL_FAILURE(begin_to_spoil(writer));
    fs::copy(out, left);
  }
  fs::remove_all(out);
  fs::rename(left, out);
  expect_every_reader_to_see_the_last_commit();
  EXPECT_EQ(Program({"export", out}, without_write_access(out)).finish().out, committed);
  Program({"--version"}, "chmod -R u+w '" + out + "'").finish();
  EXPECT_TRUE(has(Program({"status", out}, "export TMPDIR=/nowhere").finish().err,
                  "shard-1-of-2.sqlite: a write to it is unfinished"));

  EXPECT_TRUE(has(clrip({"run", spec, "--out", out, "--shard", "1/2"}).err, "20 already stored"));
  EXPECT_FALSE(fs::exists(shard + "-journal"));
  EXPECT_EQ(clrip({"export", out}).out, committed);
}

TEST_F(StoreReaders, GiveOneCommitsRowsThoughEveryReadingIsOvertakenByACommit) {
  Database writer = writer_on_another_node(shard);
  writer.execute("UPDATE runs SET seed = 0, output = zeroblob(3000)");
  std::vector<std::uint64_t> seeds;
  StoreReader(shard).read([&](Database& database) {
    seeds.clear();
    Statement rows = database.prepare("SELECT seed FROM runs");
    while (rows.step()) {
      rows.into(seeds.emplace_back());
      if (seeds.size() == 1) writer.execute("UPDATE runs SET seed = seed + 1");
    }
  });
  ASSERT_FALSE(seeds.empty());
  EXPECT_EQ(seeds, std::vector(20, seeds.front()));
}

TEST_F(StoreReaders, DoNotCallAStoreDamagedThatChangedUnderThem) {
  Database writer = writer_on_another_node(shard);
  int readings = 0;
  std::uint64_t bytes = 0;
  StoreReader(shard).read([&](Database& database) {
    database.whole_number("SELECT count(*) FROM studies");
    // The rows move to pages beyond the end of the file as the reader knows it.
    if (++readings == 1) writer.execute("UPDATE runs SET output = zeroblob(3000)");
    bytes = database.whole_number("SELECT sum(length(output)) FROM runs");
  });
  EXPECT_EQ(readings, 2);
  EXPECT_EQ(bytes, 20U * 3000);
}

TEST_F(StoreReaders, FetchARunsSolutionFromACommitEvenAfterAWriteHasBegun) {
  const Results results = Results::of_folder(out);
  Database writer = writer_on_another_node(shard);
  ASSERT_NO_FATAL_FAILURE(begin_to_spoil(writer));
  for (const Row& row : parse_csv(committed))
    EXPECT_EQ(results.record(Digest::from_hex(row.at("run"))).output.size(), 0U);
}

TEST_F(StoreReaders, StillFetchFromAFileThatWasRemovedMeanwhile) {
  const Results results = Results::of_folder(out);
  fs::remove(shard);
  const Row row = parse_csv(committed).at(0);
  EXPECT_EQ(results.record(Digest::from_hex(row.at("run"))).algorithm, "hm");
}

}  // namespace
}  // namespace clrip::test
