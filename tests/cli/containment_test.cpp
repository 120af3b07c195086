#include <unistd.h>

#include <csignal>

#include "engine/support/text.hpp"
#include "system/process_tree.hpp"
#include "system/task_clock.hpp"
#include "tests/support/solvers.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

namespace fs = std::filesystem;

class Containment : public ScriptedSolver {
 protected:
  [[nodiscard]] std::string environment() const {
    fs::create_directories(scratch / "tmp");
    return "export TMPDIR='" + scratch / "tmp" + '\'';
  }

  Finished run_here(const std::string& script, const std::string& entry = "]") {
    fs::remove(scratch / "pid");
    return Program(words_for(script, entry), environment()).finish();
  }

  [[nodiscard]] double figure(const std::string& field) const {
    return std::stod(latest().at(field));
  }
};

const std::string sleeper = "sh -c 'echo $$ > pid; exec sleep 600'";
const std::vector<std::string> escapes = {
    "timeout 600 " + sleeper + " &", "setsid " + sleeper + " &", "(setsid " + sleeper + " &) &"};
const std::string until_started = "\nuntil [ -s pid ]; do sleep 0.01; done\n";

TEST_F(Containment, EndsEveryDescendantWithItsRun) {
  for (const std::string& escape : escapes) {
    EXPECT_EQ(run_here(escape + until_started + plan_from()).exit, 0);
    EXPECT_TRUE(is_sleeper_gone()) << escape;
  }
  run_here("trap '' TERM; " + escapes.back() + until_started + "sleep 600",
           "], time_limit: 1, grace: 0");
  EXPECT_EQ(latest().at("status"), "timeout");
  EXPECT_TRUE(is_sleeper_gone());
}

TEST_F(Containment, EndsThemAndCleansUpHoweverClripEnds) {
  for (const int signal : {SIGTERM, SIGHUP, SIGKILL}) {
    fs::remove(scratch / "pid");
    // The tests themselves may run under nohup.
    Program program(words_for(escapes.back() + "\nsleep 600"),
                    environment() + "\nexec env --default-signal=HUP \"$0\" \"$@\"");
    static_cast<void>(await_file("pid"));
    program.signal(signal);
    EXPECT_EQ(program.finish().exit, signal == SIGKILL ? -SIGKILL : 130);
    EXPECT_TRUE(comes_true([&] { return is_sleeper_gone() && fs::is_empty(scratch / "tmp"); }))
        << signal;
    EXPECT_TRUE(rows().empty());
  }
}

TEST_F(Containment, MeasuresProcessesThatHaveLeftTheirParent) {
  scratch.write("work.py",
                "import time\nheld = b'x' * (150 << 20)\nwhile time.process_time() < 0.5: pass\n"
                "print(file=open('done', 'w'), flush=True)\ntime.sleep(600)\n");
  const std::string script =
      "(setsid python3 work.py &)\nuntil [ -s done ]; do sleep 0.05; done; sleep 0.3\n" +
      plan_from();
  ASSERT_EQ(run_here(script).exit, 0);
  EXPECT_GE(figure("cpu_seconds"), 0.5);
  EXPECT_GE(figure("peak_memory_mb"), 150);
  fs::remove(scratch / "done");
  run_here(script, "], memory_limit: 50");
  EXPECT_EQ(latest().at("status"), "out_of_memory");
}

/// Its children take turns, and each adds the CPU time that it used to the file `used`. Its
/// arguments are their number, the seconds of each, and what becomes of them when they end.
const std::string family = R"py(
import os, signal, sys, time
children, seconds, fate = int(sys.argv[1]), float(sys.argv[2]), sys.argv[3]
def note():
    with open('used', 'a') as file: print(time.process_time(), file=file)
if fate == 'ignored': signal.signal(signal.SIGCHLD, signal.SIG_IGN)
for _ in range(children):
    end, alive = os.pipe()
    if os.fork() == 0:
        if fate == 'orphaned' and os.fork() != 0: os._exit(0)
        while time.process_time() < seconds: pass
        note()
        time.sleep(float(sys.argv[4]))
        os._exit(0)
    os.close(alive)
    os.read(end, 1)
    if fate == 'awaited': os.wait()
time.sleep(float(sys.argv[4]))
note()
)py";

/// The sum of what those processes noted. It removes the file.
double noted_seconds(const std::string& file) {
  double total = 0;
  for (const std::string& seconds : words_of(read_text(file))) total += std::stod(seconds);
  fs::remove(file);
  return total;
}

TEST_F(Containment, CountsTheTimeOfShortLivedProcessesOnceWhateverBecomesOfThem) {
  scratch.write("family.py", family);
  for (const std::string fate : {"awaited", "forgotten", "orphaned", "ignored"}) {
    if (fate == "ignored" && !TaskClock(true).cpu_seconds())
      GTEST_SKIP() << "this system keeps the task clock from us";
    ASSERT_EQ(run_here("python3 family.py 30 0.01 " + fate + " 0; " + plan_from()).exit, 0);
    const double noted = noted_seconds(scratch / "used");
    EXPECT_GT(noted, 0.3);
    EXPECT_GT(figure("cpu_seconds"), 0.95 * noted) << fate;
    EXPECT_LT(figure("cpu_seconds"), noted + 0.28) << fate;
  }
}

TEST(ProcessTree, KeepsTheTimeOfChildrenWhoseParentIgnoresTheirEnd) {
  const Scratch scratch;
  // This process stands in for the keeper.
  Program parent({}, "cd '" + scratch / "" + "'; python3 '" + scratch.write("family.py", family) +
                         "' 3 0.1 ignored 0.2; touch done; exit");
  ProcessTree tree(getpid());
  ASSERT_TRUE(comes_true([&] {
    tree.sample();
    return fs::exists(scratch / "done");
  }));
  parent.finish();
  // The kernel rounds each process's user and system time down to a hundredth of a second.
  EXPECT_NEAR(tree.unwaited_seconds(), 0.3, 0.065);
}

TEST_F(Containment, CountsSharedPagesOnceAndPrivateOnesEach) {
  scratch.write(
      "forks.py",
      "import os, sys, time\nheld = bytearray(b'x') * (100 << 20)\nready, tell = os.pipe()\n"
      "for _ in range(4):\n  if os.fork() == 0:\n"
      "    own = b'y' * (int(sys.argv[1]) << 20)\n    os.write(tell, b'.')\n    time.sleep(600)\n"
      "for _ in range(4): os.read(ready, 1)\ntime.sleep(int(sys.argv[2]))\n");
  ASSERT_EQ(run_here("python3 forks.py 0 1; " + plan_from(), "], memory_limit: 200").exit, 0);
  EXPECT_NEAR(figure("peak_memory_mb"), 112, 12);
  // It holds its memory until it is ended, so that a slow machine cannot miss the peak.
  EXPECT_EQ(run_here("python3 forks.py 25 30; " + plan_from(), "], memory_limit: 200").exit, 1);
  EXPECT_EQ(latest().at("status"), "out_of_memory");
  EXPECT_NEAR(figure("peak_memory_mb"), 212, 12);
}

using Endings = ScriptedSolver;

TEST_F(Endings, ASolverThatTheSchedulerEndedJustBeforeClripIsNotStored) {
  Program program(words_for("echo $$ > pid; exec sleep 600"));
  kill(std::stoi(await_file("pid")), SIGTERM);
  ASSERT_TRUE(comes_true([&] { return is_sleeper_gone(); }));
  std::this_thread::sleep_for(std::chrono::milliseconds(200));
  program.signal(SIGTERM);
  EXPECT_EQ(program.finish().exit, 130);
  EXPECT_TRUE(rows().empty());
  EXPECT_EQ(run("kill -TERM $$").exit, 1);
  EXPECT_EQ(latest().at("status"), "crashed");
}

TEST_F(Endings, NohupIsRespected) {
  Program program(words_for("echo > started; until [ -e go ]; do sleep 0.01; done; " + plan_from()),
                  "trap '' HUP");
  static_cast<void>(await_file("started"));
  program.signal(SIGHUP);
  scratch.write("go", "");
  EXPECT_EQ(program.finish().exit, 0);
}

TEST_F(Endings, AStudyOutlivesTheReaderOfItsOutput) {
  const std::string script =
      "until [ -e gone ]; do sleep 0.01; done; yes | head -1; " + plan_from();
  const std::string pipeline =
      "cd '" + scratch / "" +
      R"('; { "$0" "$@" 2>&1; echo $? > exit; } | { head -1; exec <&-; touch gone; }; exit)";
  Program(words_for(script), pipeline).finish();
  EXPECT_EQ(await_file("exit"), "0\n");
  EXPECT_TRUE(fs::exists(out + "/report.html"));
  // With SIGPIPE still ignored, `yes` would have complained.
  EXPECT_EQ(clrip({"export", out, "--log", latest().at("run")}).out, "y\n");
}

}  // namespace
}  // namespace clrip::test
