#include "system/sharing.hpp"

#include <algorithm>
#include <atomic>

#include "engine/support/crew.hpp"
#include "system/cores.hpp"
#include "system/shortage.hpp"

namespace clrip {
namespace {

constexpr double seconds_alone = 0.005;

std::atomic<std::size_t>& cores_to_share() {
  static std::atomic<std::size_t> cores = 8;
  return cores;
}

}  // namespace

void share_out(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::size_t done = 0;
  for (const Stop clock; done < count && clock.elapsed() < seconds_alone;) work(done++);
  if (done == count) return;
  const std::size_t wanted =
      std::min({cores_to_share().load(), default_thread_count(), count - done});
  // A task may start a program, with its keeper.
  constexpr std::size_t processes_a_task = 3;
  Crew crew(
      std::max<std::size_t>(1, threads_allowed(processes_a_task * wanted) / processes_a_task));
  std::atomic<std::size_t> failed = count;
  crew.run(count - done, [&](std::size_t task, std::size_t /*member*/) {
    try {
      if (task < failed) work(done + task);
    } catch (...) {
      failed = task;
      throw;
    }
  });
}

void set_cores_to_share(std::size_t cores) {
  cores_to_share() = cores;
}

}  // namespace clrip
