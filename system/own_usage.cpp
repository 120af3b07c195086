#include "system/own_usage.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "engine/support/text.hpp"
#include "system/line.hpp"

namespace clrip {
namespace {

/// The number after a key of /proc/self/status, such as "Threads:".
int own_status(const std::string& key) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(key)) return std::stoi(line.substr(key.size()));
  }
  return 0;
}

/// A log may be shared, since each process only adds to it.
bool is_harmless_to_share(int descriptor) {
  struct stat file {};
  if (descriptor <= line_descriptor || fstat(descriptor, &file) != 0) return true;
  return S_ISREG(file.st_mode) && (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_WRONLY;
}

}  // namespace

double own_cpu_seconds() {
  timespec own{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &own);
  return static_cast<double>(own.tv_sec) + 1e-9 * static_cast<double>(own.tv_nsec);
}

double waited_cpu_seconds() {
  rusage children{};
  getrusage(RUSAGE_CHILDREN, &children);
  return static_cast<double>(children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(children.ru_utime.tv_usec + children.ru_stime.tv_usec);
}

double seconds_waited_for_a_core() {
  // The file has the nanoseconds on a core, and then those spent waiting for one. A stream would
  // be slow in a new fork, which has to map all the code that it touches.
  std::array<char, 96> text{};
  const int file = open("/proc/thread-self/schedstat", O_RDONLY | O_CLOEXEC);
  const ssize_t size = read(file, text.data(), text.size() - 1);
  close(file);
  const char* second = std::ranges::find(text, ' ');
  return size > 0 && second != text.end()
             ? 1e-9 * static_cast<double>(std::strtoull(second, nullptr, 10))
             : 0;
}

void go_first_when_memory_runs_out() {
  std::ofstream("/proc/self/oom_score_adj") << 1000;
}

bool is_under_a_debugger() {
  return own_status("TracerPid:") != 0;
}

bool can_be_forked() {
  // Some libraries, such as OpenBLAS, end their threads at a fork and start them again when needed.
  const pid_t trial = fork();
  if (trial == 0) _exit(0);
  if (trial > 0) waitpid(trial, nullptr, 0);
  siginfo_t child{};
  if (own_status("Threads:") > 1 || waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0)
    return false;
  std::vector<int> descriptors;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd"))
    descriptors.push_back(std::stoi(entry.path().filename()));
  return std::ranges::all_of(descriptors, is_harmless_to_share);
}

void tidy_memory_for_forks() {
  // A fork copies each page that it writes to. Without holes in the heap, what it allocates lies
  // together. The blocks that fill the holes stay in a chain, for a leak checker to find.
  constexpr int most_blocks = 1 << 18;
  static void* chain = nullptr;
  malloc_trim(0);
  const void* const top = sbrk(0);
  for (int blocks = 0; blocks < most_blocks && sbrk(0) == top; ++blocks) chain = new void*(chain);

  // One entry of a page table can stand for 2 MB. Linux before 6.1 refuses, which does no harm.
  constexpr int collapse_into_huge_pages = 25;
  constexpr std::uintptr_t largest_region = std::uintptr_t{64} << 20U;
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    const std::vector<std::string> fields = words_of(line);
    if (fields[1] != "rw-p" || (fields.size() > 5 && fields[5] != "[heap]")) continue;
    const std::uintptr_t start = std::stoull(fields[0], nullptr, 16);
    const std::uintptr_t size = std::stoull(split(fields[0], '-')[1], nullptr, 16) - start;
    // A larger one may be a reserve that is mostly unused, and would become resident.
    if (size <= largest_region) syscall(SYS_madvise, start, size, collapse_into_huge_pages);
  }
}

}  // namespace clrip
