#pragma once

#include <sys/types.h>

#include <map>
#include <vector>

namespace clrip {

/// Follows all the descendants of a keeper through /proc, and measures them.
class ProcessTree {
 public:
  struct Usage {
    double cpu_seconds = 0;
    double first_cpu_seconds = 0;       ///< Of the first process alone.
    bool has_ignored_children = false;  ///< Whether any of them was seen to ignore SIGCHLD.
    double waited_seconds = 0;  ///< Summed over threads that were ready to run, but had no core.
    double peak_memory_mb = 0;
    bool is_stopped = false;  ///< Whether a signal such as SIGSTOP now holds one of them.
  };

  explicit ProcessTree(pid_t keeper) : keeper_(keeper) {}

  /// Starts afresh, for a keeper that keeps one process after another. `reaped_seconds` is what the
  /// earlier ones used.
  void begin(pid_t first, double reaped_seconds = 0);

  /// Looks again, and returns what they have used so far.
  ///
  /// Memory is resident memory, since a limit on address space would break runtimes that reserve
  /// far more than they use. A page that several of the processes share counts once.
  const Usage& sample();

  /// The CPU time, as last seen, of the processes that have ended while their parent ignored
  /// SIGCHLD. The kernel adds theirs to no other process's.
  [[nodiscard]] double unwaited_seconds() const { return unwaited_seconds_; }

  [[nodiscard]] const Usage& usage() const { return usage_; }

  void signal_all(int signal);

 private:
  struct Sighting {
    pid_t parent = 0;
    double cpu_seconds = 0;
    bool ignores_children = false;
  };

  void measure_cpu_time();
  void measure_memory();
  void measure_waiting();

  pid_t keeper_;
  pid_t first_ = 0;
  double reaped_before_ = 0;
  std::vector<pid_t> members_;           ///< A parent before its children.
  std::map<pid_t, double> waits_;        ///< Of each thread, when it was last seen.
  std::map<pid_t, Sighting> sightings_;  ///< Of each member, in the last sample.
  double unwaited_seconds_ = 0;
  Usage usage_;
};

}  // namespace clrip
