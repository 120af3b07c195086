#include "system/cores.hpp"

#include <sched.h>

#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

TEST(Machine, TheQuotaIsTheTightestOfTheEnclosingGroups) {
  const Scratch root;
  root.write("proc/self/cgroup", "0::/jobs/mine\n");
  root.write("sys/fs/cgroup/jobs/mine/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota(root / ""), std::nullopt);
  root.write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota(root / ""), 3U);
}

TEST(Machine, TheOlderControlGroupsCountToo) {
  const Scratch root;
  root.write("proc/self/cgroup", "5:memory:/x\n4:cpu,cpuacct:/docker/abc\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cpu_quota(root / ""), std::nullopt);
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cpu_quota(root / ""), 1U);
}

TEST(Machine, TheDefaultThreadCountFollowsTheAffinity) {
  const Scratch scratch;
  const std::string study = scratch.write("s.yaml", "instances: {generate: {}}\nalgorithms: hm");
  const std::string pin = "taskset -cp " + std::to_string(sched_getcpu()) + " $$ >/dev/null";
  EXPECT_TRUE(
      has(Program({"run", study, "--out", scratch / "out"}, pin).finish().err, "on 1 thread\n"));
}

TEST(Machine, HyperthreadsOfOneCoreAreHandedOutOnce) {
  const Scratch root;
  for (int cpu = 0; cpu < 6; ++cpu) {
    root.write(
        "sys/devices/system/cpu/cpu" + std::to_string(cpu) + "/topology/thread_siblings_list",
        std::to_string(cpu % 3) + ',' + std::to_string(cpu % 3 + 3) + '\n');
  }
  EXPECT_EQ(one_cpu_a_core({0, 1, 3, 4, 5}, root / ""), (std::vector{0, 1, 5}));
}

}  // namespace
}  // namespace clrip::test
