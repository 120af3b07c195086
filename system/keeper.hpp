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
  const char* scratch = "";  ///< A folder to remove if clrip dies; may be empty.
  /// These become the program's standard output and error.
  int output = -1;
  int error_output = -1;
  int errors = -1;  ///< Receives errno if the program cannot start, and closes once it has.
  /// A socket for the keeper's messages. Any byte on it, or its closing, makes the keeper end all.
  int line = -1;
  int other_end = -1;     ///< clrip's end of that socket, which the keeper closes.
  int program_line = -1;  ///< If set, becomes the program's `line_descriptor`.
  /// If set, the program joins this process group and keeps our input, so it can use the terminal.
  pid_t foreground = 0;
};

struct KeeperMessage {
  enum class Kind : std::int64_t {
    ready,     ///< A template has forked this keeper, whose pid is `status`.
    refused,   ///< A fork has failed, and `status` is errno.
    starting,  ///< The program is about to start, and `status` is its pid.
    ended,     ///< Its first process has ended. `status` is as `wait` gives it.
    all_gone,  ///< No process is left.
  };

  Kind kind = Kind::starting;
  std::int64_t status = 0;
  double seconds = 0;  ///< On the monotonic clock.
  /// Of the first process with the children that it waited for, or at `all_gone` of them all.
  double cpu_seconds = 0;
  double largest_process_kb = 0;
  double own_seconds = 0;  ///< The keeper's CPU time for this program.
};

/// Starts a keeper, which starts the program. Returns the keeper's pid, or -1 with errno set.
pid_t start_keeper(const Launch& launch);

/// Makes the calling process, which must have one thread, a template: it stays as it is, and only
/// its forks go on. So this returns once in each of those, with a new output and a new line.
///
/// For each socket that comes on its line, the template forks a keeper. For each output and line
/// that come on that socket, the keeper forks a process and keeps it as it would a program.
void become_a_template();

}  // namespace clrip
