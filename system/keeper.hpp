#pragma once

#include <sys/types.h>

#include <cstdint>

// A keeper is a small process that stands between clrip and a program. It is a subreaper, so every
// process that the program leaves behind becomes its child, whatever group or session that process
// has moved to. When clrip tells it to, or when clrip dies, it kills them all.

namespace clrip {

/// All is prepared beforehand, because a copy of a process with threads must not allocate.
struct Launch {
  const char* program = nullptr;
  char* const* arguments = nullptr;
  char* const* environment = nullptr;
  const char* folder = nullptr;
  /// The control group's folder, and its files for joining and for killing. Empty for no group.
  const char* group = "";
  const char* group_join = "";
  const char* group_kill = "";
  const char* scratch = "";  ///< A folder to remove if clrip dies; may be empty.
  int output = -1;           ///< Becomes the program's standard output and error.
  int errors = -1;  ///< Receives errno if the program cannot start, and closes once it has.
  /// A socket for the keeper's messages. Any byte on it, or its closing, makes the keeper end all.
  int line = -1;
  int other_end = -1;  ///< clrip's end of that socket, which the keeper closes.
  int input = -1;      ///< Becomes the program's standard input; without one, that is empty.
};

struct KeeperMessage {
  enum class Kind : std::int64_t {
    starting,  ///< The program is about to start.
    ended,     ///< Its first process has ended, with `status`.
    all_gone,  ///< No process is left. The usage is that of them all, and the keeper now exits.
  };

  Kind kind = Kind::starting;
  std::int64_t status = 0;  ///< As `wait` gives it.
  double seconds = 0;       ///< On the monotonic clock.
  double cpu_seconds = 0;
  double largest_process_kb = 0;
};

/// Starts a keeper, which starts the program. Returns the keeper's pid, or -1 with errno set.
pid_t start_keeper(const Launch& launch);

}  // namespace clrip
