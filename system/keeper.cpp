#include "system/keeper.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <ctime>
#include <string_view>
#include "system/channel.hpp"
#include "system/line.hpp"

// A program's keeper is a copy of clrip that has lost its other threads, and with them any lock
// that they held. So a keeper makes only system calls, and never allocates.

namespace clrip {
namespace {

/// fork() would run the handlers that libraries register. LLVM's OpenMP has one that allocates, and
/// so can wait for ever on a lock that another thread held. _Fork() needs glibc 2.34.
pid_t fork_without_handlers() {
  return static_cast<pid_t>(syscall(SYS_clone, long{SIGCHLD}, 0L, 0L, 0L, 0L));
}

double seconds_on(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Returns whether clrip was there to receive it.
bool tell(int line, KeeperMessage message) {
  message.seconds = seconds_on(CLOCK_MONOTONIC);
  return send(line, &message, sizeof message, MSG_NOSIGNAL) > 0;
}

int leading_number(std::string_view text) {
  int number = -1;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

/// Calls `use` with the open folder, and the name and number of each entry whose name is a number.
void for_each_number_in(const char* path, auto use) {
  const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  alignas(dirent64) std::array<char, 4096> entries{};
  for (long size = 0;
       (size = syscall(SYS_getdents64, folder, entries.data(), entries.size())) > 0;) {
    for (long at = 0; at < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(&entries[at]);
      if (const int number = leading_number(entry->d_name); number >= 0)
        use(folder, entry->d_name, number);
      at += entry->d_reclen;
    }
  }
  close(folder);
}

/// /proc/PID/stat starts "PID (name) S PARENT", and the name may hold anything.
pid_t parent_of(int proc, const char* pid) {
  const int folder = openat(proc, pid, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const int file = openat(folder, "stat", O_RDONLY | O_CLOEXEC);
  std::array<char, 256> bytes{};
  const ssize_t size = read(file, bytes.data(), bytes.size());
  close(file);
  close(folder);
  const std::string_view text(bytes.data(), size > 0 ? static_cast<std::size_t>(size) : 0);
  const std::size_t name_end = text.rfind(')');
  const std::size_t parent = name_end + std::string_view(") S ").size();
  return name_end != std::string_view::npos && parent < text.size()
             ? leading_number(text.substr(parent))
             : -1;
}

/// An inherited copy of the store's lock or of a pipe would keep that open as long as we live.
void close_all_above(int last, int kept) {
  for_each_number_in("/proc/self/fd", [&](int listing, const char* /*name*/, int file) {
    if (file > last && file != listing && file != kept) close(file);
  });
}

[[noreturn]] void become_the_program(const Launch& launch) {
  setpgid(0, launch.foreground);
  prctl(PR_SET_PDEATHSIG, SIGKILL);

  // A signal that clrip ignores would stay ignored, and one that it handles could run its handler.
  for (const int signal : {SIGXFSZ, SIGPIPE, SIGINT, SIGTERM, SIGHUP, SIGALRM})
    static_cast<void>(std::signal(signal, SIG_DFL));
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  if (launch.foreground == 0) dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(launch.output, STDOUT_FILENO);
  dup2(launch.error_output, STDERR_FILENO);
  tell(launch.line, {KeeperMessage::Kind::starting, getpid()});
  int errors = launch.errors;
  if (launch.program_line >= 0) {
    errors = fcntl(errors, F_DUPFD_CLOEXEC, line_descriptor + 1);
    dup2(launch.program_line, line_descriptor);
    fcntl(line_descriptor, F_SETFD, 0);
    close_all_above(line_descriptor, errors);
  }
  if (chdir(launch.folder) == 0) execve(launch.program, launch.arguments, launch.environment);
  const int cause = errno;
  _exit(write(errors, &cause, sizeof cause) > 0 ? 127 : 126);
}

/// Keeps one program, from its start until its last process has gone.
class Keeper {
 public:
  Keeper(const Launch& launch, pid_t program) : launch_(launch), program_(program) {}

  /// Returns whether clrip is still there. `seconds_before` is the keeper's CPU time until it began
  /// with this program.
  bool keep(double seconds_before) {
    const bool is_owner_alive = wait_for_the_end();
    kill_all();
    total_.own_seconds = seconds_on(CLOCK_PROCESS_CPUTIME_ID) - seconds_before;
    return tell(launch_.line, total_) && is_owner_alive;
  }

 private:
  /// Collects the children that have ended, and returns whether any is left.
  bool reap(int first_flags = WNOHANG) {
    const auto seconds = [](timeval time) {
      return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    for (int flags = first_flags;; flags = WNOHANG) {
      int status = 0;
      rusage used{};
      const pid_t child = wait4(-1, &status, flags | __WALL, &used);
      if (child <= 0) return child == 0;
      const double cpu_seconds = seconds(used.ru_utime) + seconds(used.ru_stime);
      total_.cpu_seconds += cpu_seconds;
      total_.largest_process_kb =
          std::max(total_.largest_process_kb, static_cast<double>(used.ru_maxrss));
      if (child == program_)
        tell(launch_.line, {KeeperMessage::Kind::ended, status, 0, cpu_seconds});
    }
  }

  /// Waits until no process is left or clrip has had enough. Returns false if clrip has died.
  bool wait_for_the_end() {
    sigset_t wanted;
    sigemptyset(&wanted);
    for (const int signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP}) sigaddset(&wanted, signal);
    const Descriptor signals(signalfd(-1, &wanted, SFD_NONBLOCK));
    while (reap()) {
      std::array<pollfd, 2> events = {{{launch_.line, POLLIN, 0}, {signals.number(), POLLIN, 0}}};
      poll(events.data(), events.size(), -1);
      char byte = 0;
      if (events[0].revents != 0) return read(launch_.line, &byte, 1) > 0;
      // Whoever asks us to end takes us for clrip, the program's parent.
      for (signalfd_siginfo signal{}; read(signals.number(), &signal, sizeof signal) > 0;) {
        if (signal.ssi_signo != SIGCHLD) signal_clrip(static_cast<int>(signal.ssi_signo));
      }
    }
    return true;
  }

  void signal_clrip(int signal) const {
    ucred owner{};
    socklen_t size = sizeof owner;
    if (getsockopt(launch_.line, SOL_SOCKET, SO_PEERCRED, &owner, &size) == 0 && owner.pid > 0)
      kill(owner.pid, signal);
  }

  /// Killing a child makes its children ours, so this goes on until none is left. Only our own
  /// children are signalled, whose pids cannot pass to another process before we reap them.
  void kill_all() {
    if (!reap()) return;
    for (bool has_killed = true; has_killed;) {
      has_killed = false;
      for_each_number_in("/proc", [&, self = getpid()](int proc, const char* name, pid_t pid) {
        if (parent_of(proc, name) == self && kill(pid, SIGKILL) == 0) has_killed = true;
      });
      if (!reap(has_killed ? 0 : WNOHANG)) return;
    }
  }

  const Launch& launch_;
  pid_t program_;
  KeeperMessage total_{KeeperMessage::Kind::all_gone};
};

void take_the_keepers_role() {
  // In a group of its own and under another name, it outlives a kill that is meant for clrip.
  setpgid(0, 0);
  prctl(PR_SET_NAME, "solver-keeper");
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
}

[[noreturn]] void keep_a_program(const Launch& launch) {
  take_the_keepers_role();
  close(launch.other_end);
  const pid_t program = fork_without_handlers();
  if (program == 0) become_the_program(launch);
  if (program < 0) {
    const int cause = errno;
    _exit(write(launch.errors, &cause, sizeof cause) > 0 ? 127 : 126);
  }
  close_all_above(-1, launch.line);
  // clrip would have removed the scratch folder, had it lived.
  if (!Keeper(launch, program).keep(0) && *launch.scratch != '\0')
    execl("/bin/rm", "rm", "-rf", "--", launch.scratch, nullptr);
  _exit(0);
}

/// Returns only in the processes that it forks.
void keep_forks(int line) {
  take_the_keepers_role();
  tell(line, {KeeperMessage::Kind::ready, getpid()});
  for (std::array<int, 2> given{}; receive_descriptors(line, given);) {
    const auto [output, own_line] = given;
    const double seconds_before = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    const pid_t run = fork();
    if (run == 0) {
      setpgid(0, 0);
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      dup2(output, STDOUT_FILENO);
      dup2(output, STDERR_FILENO);
      dup3(own_line, line_descriptor, O_CLOEXEC);
      for (const int spare : {line, output, own_line}) close(spare);
      return;
    }
    tell(line, run < 0 ? KeeperMessage{KeeperMessage::Kind::refused, errno}
                       : KeeperMessage{KeeperMessage::Kind::starting, run});
    for (const int spare : given) close(spare);
    if (run > 0 && !Keeper({.line = line}, run).keep(seconds_before)) break;
  }
  _exit(0);
}

/// Returns the mask as it was.
sigset_t block_all_signals() {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  return before;
}

}  // namespace

pid_t start_keeper(const Launch& launch) {
  // The keeper is born with every signal blocked, so that it never runs one of clrip's handlers.
  const sigset_t before = block_all_signals();
  const pid_t keeper = fork_without_handlers();
  if (keeper == 0) keep_a_program(launch);
  const int cause = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = cause;
  return keeper;
}

void become_a_template() {
  const sigset_t mask = block_all_signals();
  std::array<char, 16> name{};
  prctl(PR_GET_NAME, name.data());
  // The kernel then collects the keepers that end.
  struct sigaction ignore {};
  struct sigaction on_child {};
  ignore.sa_handler = SIG_IGN;
  sigaction(SIGCHLD, &ignore, &on_child);
  for (int line = -1; receive_descriptors(line_descriptor, {&line, 1}); close(line)) {
    const pid_t keeper = fork();
    if (keeper < 0) tell(line, {KeeperMessage::Kind::refused, errno});
    if (keeper != 0) continue;
    // Only the template may hold its line open, and the number must stay taken.
    dup3(STDIN_FILENO, line_descriptor, O_CLOEXEC);
    keep_forks(line);
    prctl(PR_SET_NAME, name.data());
    sigaction(SIGCHLD, &on_child, nullptr);
    pthread_sigmask(SIG_SETMASK, &mask, nullptr);
    return;
  }
  _exit(0);
}

}  // namespace clrip
