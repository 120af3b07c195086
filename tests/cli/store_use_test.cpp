#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <csignal>
#include <future>

#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"
#include "experiments/store/store_writer.hpp"
#include "tests/support/solvers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

namespace fs = std::filesystem;

class StoreUse : public ScriptedSolver {
 protected:
  Finished run_study(std::vector<std::string> flags = {}, const std::string& environment = "") {
    flags.insert(flags.begin(), {"run", study, "--out", out});
    return Program(flags, "PATH=/nowhere\n" + environment).finish();
  }

  std::string store = out + "/results.sqlite";
  std::string study =
      scratch.write("t.yaml",
                    "replicates: 3\ninstances: {generate: {depots: 2, retailers: [4, 6]}}\n"
                    "algorithms: [hm, {name: eea, generations: 5, mutation_rate: [0.1, 0.3]}]");
};

TEST_F(StoreUse, ForgetRemovesTheChosenRunsFromTheStoreAndItsShards) {
  ASSERT_EQ(run_study({"--shard", "1/1"}).exit, 0);
  ASSERT_EQ(clrip({"merge", out, "--out", out}).exit, 0);
  const std::string all = clrip({"export", out}).out;
  std::vector<std::string> forget = {"forget",      out,       "--where",     "mutation_rate=0.30",
                                     "replicate=1", "--where", "replicate=3", "--dry-run"};
  const Finished dry = clrip(forget);
  EXPECT_TRUE(has(dry.out, "t: 2x6-s1-1 eea retailers=6 mutation_rate=0.3 replicate 3: ok\n"));
  EXPECT_TRUE(has(dry.out, "This would forget 4 of 18 stored runs"));
  EXPECT_EQ(clrip({"export", out}).out, all);
  forget.pop_back();
  EXPECT_TRUE(has(clrip(forget).out, "Forgot 4 of 18"));
  EXPECT_TRUE(has(run_study().err, "14 already stored, 4 to do"));
  EXPECT_TRUE(has(
      clrip({"forget", out, "--where", "run=" + parse_csv(all).at(0).at("run").substr(0, 9)}).out,
      "Forgot 1 of 18"));
  EXPECT_TRUE(
      has(clrip({"forget", out, "--where", "label=' OR 1=1 --"}).out, "No stored run matches"));
  EXPECT_TRUE(has(clrip({"forget", out, "--where", "lable=hm"}).err, "no stored run has 'lable'"));
  EXPECT_EQ(clrip({"forget", out}).exit, 2);
  ASSERT_EQ(run_study({"--set", "replicates=2"}).exit, 0);
  EXPECT_TRUE(has(clrip({"forget", out, "--where", "current=false"}).out, "Forgot 6 of 18"));
}

TEST_F(StoreUse, VerifyFindsAChangedDigit) {
  ASSERT_EQ(run_study().exit, 0);
  EXPECT_TRUE(
      has(clrip({"status", out, "--verify"}).out, "Priced 18 solutions again: all are as stored"));
  const std::string sound = read_bytes(store);
  for (const char* change :
       {"cost = cost + 0.0001", "cost_holding = cost_holding + 1", "routes = routes + 1",
        "seed = seed + 1", "solution = replace(solution, '3', '2')", "solution = 'x'",
        "sites = 'D9'", "trace = '[[1,1,1]]'"}) {
    scratch.write("out/results.sqlite", sound);
    Database(store).execute(std::string("UPDATE runs SET ") + change + " WHERE rowid = 5");
    const Finished verified = clrip({"status", out, "--verify"});
    EXPECT_EQ(verified.exit, 1) << change;
    EXPECT_TRUE(has(verified.out, "1 not as stored")) << change;
  }
}

TEST_F(StoreUse, RunsAreKeptWhileAnotherProgramHoldsAQueryOpenEvenIfClripIsKilled) {
  const std::vector<std::string> words = words_for(
      "echo >> count; until [ -e go$(wc -l < count) ]; do sleep 0.01; done; " + plan_from(), "]",
      {"--set", "replicates=2", "--threads", "1"});
  {
    Program writer(words);
    static_cast<void>(await_file("count"));
    Database viewer(store);
    Statement query = viewer.prepare("SELECT * FROM studies");
    ASSERT_TRUE(query.step());
    scratch.write("go1", "");
    writer.await("Another program has a query open on");
    EXPECT_TRUE(comes_true([&] { return rows().size() == 1; }));
    writer.signal(SIGKILL);
    writer.finish();
    for (const char* name : {"go2", "go3"}) scratch.write(name, "");
    const Finished resumed = clrip(words);
    EXPECT_EQ(resumed.exit, 0);
    EXPECT_TRUE(has(resumed.err, "1 already stored, 1 to do"));
  }
  EXPECT_TRUE(has(clrip(words).err, "2 already stored"));
  EXPECT_FALSE(fs::exists(holding_file_of(store)));
  EXPECT_EQ(Database(store).whole_number("SELECT count(*) FROM runs"), 2U);
}

TEST_F(StoreUse, AReaderSaysWhatItIsWaitingFor) {
  ASSERT_EQ(run_study().exit, 0);
  Database other(store);
  other.execute("BEGIN EXCLUSIVE");
  Program status({"status", out});
  status.await("Waiting for another program to end its query or its writing on");
  other.execute("COMMIT");
  EXPECT_EQ(status.finish().exit, 0);
}

TEST_F(StoreUse, ACommandThatSqliteRefusesIsNotCalledDamage) {
  ASSERT_EQ(run_study().exit, 0);
  const std::string error = error_of([&] { Database(store).execute("UPSERT runs"); });
  EXPECT_TRUE(has(error, "refused one of clrip's commands"));
  EXPECT_EQ(error.find("damaged"), std::string::npos);
}

TEST_F(StoreUse, MoreShardsThanOpenFilesCanBeReportedAndMerged) {
  ASSERT_EQ(run_study({"--shard", "1/2"}).exit, 0);
  for (int copy = 1; copy < 100; ++copy)
    fs::copy(out + "/shard-1-of-2.sqlite",
             out + "/shard-" + std::to_string(copy) + "-of-100.sqlite");
  ASSERT_EQ(run_study({"--shard", "100/100"}).exit, 0);
  ASSERT_EQ(run_study({"--shard", "2/2"}).exit, 0);
  for (const std::vector<std::string>& words :
       std::vector<std::vector<std::string>>{{"report", out},
                                             {"merge", out, "--out", out},
                                             {"status", out, "--verify"},
                                             {"forget", out, "--where", "label=hm"}}) {
    const Finished finished = Program(words, "PATH=/nowhere; ulimit -n 64").finish();
    EXPECT_EQ(finished.exit, 0) << finished.err;
  }
}

/// From now on, every request for a lock by this thread or its children fails with `error`, as on a
/// file system that has none.
bool take_locks_away(unsigned error) {
  std::array<sock_filter, 8> steps = {
      {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_flock, 4, 0),
       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_fcntl, 0, 4),
       BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[1])),
       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, F_SETLK, 1, 0),
       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, F_GETLK, 0, 1),
       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
  const sock_fprog filter{static_cast<unsigned short>(steps.size()), steps.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}

TEST_F(StoreUse, AStoreInWalModeIsNamedWithItsRemedy) {
  ASSERT_EQ(run_study({}).exit, 0);
  Database(store).execute("PRAGMA journal_mode=WAL");
  const Finished without_locks = Program({"status", out}, "export CLRIP_LOCKS=off").finish();
  const Finished with_locks = clrip({"status", out});
  EXPECT_EQ(without_locks.exit, 2);
  EXPECT_EQ(with_locks.exit, 0);
  for (const Finished& run : {without_locks, with_locks})
    EXPECT_TRUE(has(run.err, "journal_mode=DELETE"));
  Database(store).execute("PRAGMA journal_mode=DELETE");
  EXPECT_EQ(Program({"status", out}, "export CLRIP_LOCKS=off").finish().exit, 0);
}

TEST_F(StoreUse, WithoutLocksItFailsAtOnceWithARemedyThatWorks) {
  for (const int error : {ENOSYS, ENOLCK}) {
    fs::remove_all(out);
    std::async(std::launch::async, [&] {
      if (!take_locks_away(error)) GTEST_SKIP() << "this kernel has no seccomp";
      const std::string remedy = "export CLRIP_LOCKS=off";
      EXPECT_TRUE(has(run_study({"--shard", "1/2"}).err, "this file system has no locks"));
      for (const char* shard : {"1/2", "2/2"})
        EXPECT_EQ(run_study({"--shard", shard}, remedy).exit, 0);
      EXPECT_TRUE(has(clrip({"status", out}).err, "set CLRIP_LOCKS=off"));
      EXPECT_TRUE(has(Program({"merge", out, "--out", out}, remedy).finish().out,
                      "18 runs stored, 0 missing"));
    }).get();
  }
}

}  // namespace
}  // namespace clrip::test
