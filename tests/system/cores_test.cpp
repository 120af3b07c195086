#include "system/cores.hpp"

#include <fmt/format.h>
#include <sched.h>

#include "engine/support/text.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// A root folder with the two files that say where a process's control groups are.
class Quota : public testing::Test {
 protected:
  /// Each mount is "TOP MOUNT_POINT - TYPE OPTIONS".
  void join_groups(const std::string& groups, const std::vector<std::string>& mounts) const {
    root.write("proc/self/cgroup", groups);
    std::string table = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n";
    for (const std::string& mount : mounts) {
      const std::vector<std::string> words = words_of(mount);
      table += fmt::format("30 22 0:26 {} {} rw shared:9 - {} none rw,{}\n", words.at(0),
                           words.at(1), words.at(3), words.at(4));
    }
    root.write("proc/self/mountinfo", table);
  }

  void limit_in_version_1(const std::string& group, const std::string& microseconds) const {
    root.write(group + "/cpu.cfs_period_us", "100000\n");
    root.write(group + "/cpu.cfs_quota_us", microseconds + '\n');
  }

  [[nodiscard]] std::optional<std::size_t> cores() const { return cpu_quota(root / ""); }

  Scratch root;
};

TEST_F(Quota, IsTheTightestOfTheEnclosingGroups) {
  join_groups("0::/jobs/mine:1\n", {"/ /sys/fs/cgroup - cgroup2 nsdelegate"});
  root.write("sys/fs/cgroup/jobs/mine:1/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/jobs/mine/cpu.max", "100000 100000\n");
  EXPECT_EQ(cores(), std::nullopt);
  root.write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  EXPECT_EQ(cores(), 3U);
  root.write("sys/fs/cgroup/jobs/mine:1/cpu.max", "40000 20000\n");
  EXPECT_EQ(cores(), 2U);
}

TEST_F(Quota, OfVersionOneIsFoundWhereverItsControllerIsMounted) {
  join_groups("5:cpuset:/other\n4:cpuacct,cpu:/slurm/job\n0::/\n",
              {"/ /sys/fs/cgroup/cpuset - cgroup cpuset",
               "/ /my\\040groups/cpu,cpuacct - cgroup cpuacct,cpu"});
  limit_in_version_1("sys/fs/cgroup/cpuset/slurm/job", "100000");
  limit_in_version_1("my groups/cpu,cpuacct/other", "100000");
  limit_in_version_1("my groups/cpu,cpuacct/slurm/job", "-1");
  EXPECT_EQ(cores(), std::nullopt);
  limit_in_version_1("my groups/cpu,cpuacct/slurm", "350000");
  EXPECT_EQ(cores(), 4U);
}

TEST_F(Quota, InAContainerIsFoundBelowTheGroupThatIsMounted) {
  join_groups("4:cpu:/docker/abc/inner\n", {"/docker/abc /sys/fs/cgroup/cpu - cgroup cpu"});
  limit_in_version_1("sys/fs/cgroup/cpu", "400000");
  limit_in_version_1("sys/fs/cgroup/cpu/inner", "-1");
  // A group inside the container that has the name of one outside it is not ours.
  limit_in_version_1("sys/fs/cgroup/cpu/docker", "100000");
  EXPECT_EQ(cores(), 4U);
  limit_in_version_1("sys/fs/cgroup/cpu/inner", "200000");
  EXPECT_EQ(cores(), 2U);
}

TEST_F(Quota, OfAGroupThatDoesNotEncloseUsDoesNotCount) {
  root.write("sys/fs/cgroup/cpu.max", "100000 100000\n");
  join_groups("0::/\n", {"/ /sys/fs/cgroup - cgroup2 nsdelegate"});
  EXPECT_EQ(cores(), 1U);
  join_groups("0::/../sibling\n", {"/ /sys/fs/cgroup - cgroup2 nsdelegate"});
  EXPECT_EQ(cores(), std::nullopt);
  join_groups("0::/docker/abcd\n", {"/docker/abc /sys/fs/cgroup - cgroup2 nsdelegate"});
  EXPECT_EQ(cores(), std::nullopt);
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
