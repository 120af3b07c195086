#include "system/own_usage.hpp"

#include <sys/resource.h>

#include <ctime>
#include <fstream>
#include <string>

namespace clrip {

double own_cpu_seconds() {
  timespec own{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &own);
  rusage children{};
  getrusage(RUSAGE_CHILDREN, &children);
  return static_cast<double>(own.tv_sec + children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
         1e-9 * static_cast<double>(own.tv_nsec) +
         1e-6 * static_cast<double>(children.ru_utime.tv_usec + children.ru_stime.tv_usec);
}

double seconds_waited_for_a_core() {
  double running = 0;
  double waiting = 0;
  std::ifstream("/proc/thread-self/schedstat") >> running >> waiting;
  return 1e-9 * waiting;
}

OwnMemory take_own_memory() {
  OwnMemory memory;
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    const auto megabytes = [&] { return std::stod(line.substr(line.find(':') + 1)) / 1024; };
    if (line.starts_with("VmHWM:")) memory.peak_mb = megabytes();
    if (line.starts_with("VmRSS:")) memory.resident_mb = megabytes();
  }
  // 5 sets the peak back to what is resident now.
  std::ofstream("/proc/self/clear_refs") << '5';
  return memory;
}

void go_first_when_memory_runs_out() {
  std::ofstream("/proc/self/oom_score_adj") << 1000;
}

}  // namespace clrip
