#include "system/shortage.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <future>
#include <thread>
#include <vector>

namespace clrip {
namespace {

std::size_t kills_for_memory() {
  std::ifstream counts("/proc/vmstat");
  std::size_t count = 0;
  for (std::string name; counts >> name >> count;) {
    if (name == "oom_kill") return count;
  }
  return 0;
}

}  // namespace

void throw_if_shortage(int cause) {
  if (cause == EMFILE) {
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    throw Shortage(fmt::format("too few file descriptors (ulimit -n is {})", files.rlim_cur));
  }
  if (cause == ENFILE) throw Shortage("too few file descriptors in the whole system");
  if (cause == EAGAIN) throw Shortage(too_few_processes);
  if (cause == ENOMEM) throw Shortage(too_little_memory);
}

void leave_descriptors_above(int descriptor) {
  // A new descriptor has the lowest free number, so all below it are in use.
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  while (static_cast<rlim_t>(descriptor) + 6 + files.rlim_cur / 16 >= files.rlim_cur) {
    const bool is_at_most = files.rlim_cur == files.rlim_max;
    files.rlim_cur = std::min(2 * files.rlim_cur, files.rlim_max);
    if (is_at_most || setrlimit(RLIMIT_NOFILE, &files) != 0) throw_if_shortage(EMFILE);
  }
}

std::size_t threads_allowed(std::size_t wanted) {
  // Several limits apply, and some count other programs too, so only a trial can tell.
  std::promise<void> counted;
  const std::shared_future<void> end = counted.get_future().share();
  std::vector<std::jthread> threads;
  threads.reserve(wanted);
  try {
    while (threads.size() < wanted) threads.emplace_back([end] { end.wait(); });
  } catch (const std::system_error&) {
    wanted = threads.size();
  }
  counted.set_value();
  return wanted;
}

bool has_memory_run_out() {
  static const std::size_t at_first = kills_for_memory();
  return kills_for_memory() > at_first;
}

}  // namespace clrip
