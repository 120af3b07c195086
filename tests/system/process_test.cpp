#include "system/process.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include <csignal>

#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

using End = ProcessResult::End;

TEST(Process, StartsWithoutRunningTheForkHandlersOfLibraries) {
  static std::atomic<int> handler_calls = 0;
  ASSERT_EQ(pthread_atfork([] { ++handler_calls; }, nullptr, nullptr), 0);
  EXPECT_EQ(run_process({"echo", "started"}).output, "started\n");
  EXPECT_EQ(handler_calls, 0);
}

TEST(Process, TheTimeLimitAndInterruptionHoldForAProgramThatCannotBeOpenedYet) {
  const Scratch scratch;
  const std::string program = scratch.write("stalled", "#!/bin/sh\necho started\n");
  std::filesystem::permissions(program, std::filesystem::perms::owner_all);
  // A lease holds up every other open of the file, as a stalled file server would.
  const int file = open(program.c_str(), O_RDONLY | O_CLOEXEC);
  if (fcntl(file, F_SETLEASE, F_WRLCK) != 0) {
    ::close(file);
    GTEST_SKIP() << "this file system has no leases";
  }
  // The holder is told of each open by a signal, and this one is ignored by default.
  ASSERT_EQ(fcntl(file, F_SETSIG, SIGURG), 0);

  EXPECT_EQ(run_process({program}, {.wall_seconds = 0.05}).end, End::timed_out);
  const std::atomic<bool> interrupt = true;
  EXPECT_EQ(run_process({program}, {.interrupt = &interrupt}).end, End::interrupted);

  ::close(file);
  EXPECT_EQ(run_process({program}).output, "started\n");
}

}  // namespace
}  // namespace clrip::test
