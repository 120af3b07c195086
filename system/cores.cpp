#include "system/cores.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/sysinfo.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <set>

#include "engine/support/text.hpp"
#include "system/control_group.hpp"

namespace clrip {
namespace {

/// Room for 8,192 CPUs, which is the most that Linux supports.
using CpuMask = std::array<cpu_set_t, 8>;

/// Version 2 has "quota period" in one file, with "max" for none; version 1 has two, and -1.
std::optional<std::size_t> quota_of_group(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<std::size_t>(std::ceil(quota / period));
}

}  // namespace

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  std::string maker;
  for (std::string line; std::getline(info, line);) {
    std::string value(trim(line.substr(line.find(':') + 1)));
    if (line.starts_with("model name")) return value;
    // Arm processors have no name there, only numbers.
    if (line.starts_with("CPU implementer")) maker = value;
    if (line.starts_with("CPU part")) return fmt::format("implementer {}, part {}", maker, value);
  }
  return "unknown";
}

std::optional<double> load_average() {
  struct sysinfo state {};
  if (sysinfo(&state) != 0) return std::nullopt;
  return std::round(100 * std::ldexp(static_cast<double>(state.loads[0]), -SI_LOAD_SHIFT)) / 100;
}

std::optional<std::size_t> cpu_quota(const std::filesystem::path& root) {
  std::optional<std::size_t> least;
  for (const char* controller : {"", "cpu"}) {
    // A group with no limit of its own is still held to that of each group above it.
    for (const std::filesystem::path& group : enclosing_groups(controller, root)) {
      if (const auto quota = quota_of_group(group))
        least = std::min(*quota, least.value_or(*quota));
    }
  }
  return least;
}

std::size_t default_thread_count() {
  const std::size_t by_affinity = std::max<std::size_t>(1, allowed_cpus().size());
  return std::min(by_affinity, cpu_quota("/").value_or(by_affinity));
}

std::vector<int> allowed_cpus() {
  CpuMask mask{};
  sched_getaffinity(0, sizeof mask, mask.data());
  std::vector<int> cpus;
  for (std::size_t cpu = 0; cpu < 8 * sizeof mask; ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(static_cast<int>(cpu));
  }
  return cpus;
}

void bind_to(const std::vector<int>& cpus) {
  CpuMask mask{};
  for (const int cpu : cpus) CPU_SET_S(cpu, sizeof mask, mask.data());
  sched_setaffinity(0, sizeof mask, mask.data());
}

std::vector<int> one_cpu_a_core(const std::vector<int>& cpus, const std::filesystem::path& root) {
  std::vector<int> chosen;
  std::set<std::string> cores;
  for (const int cpu : cpus) {
    // The hyperthreads of one core all give the same list, such as "0,64".
    std::string siblings;
    std::ifstream(root /
                  fmt::format("sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", cpu)) >>
        siblings;
    if (siblings.empty() || cores.insert(siblings).second) chosen.push_back(cpu);
  }
  return chosen;
}

}  // namespace clrip
