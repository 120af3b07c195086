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

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <ctime>
#include <string_view>

// Apart from start_keeper, this runs in a copy of clrip that has lost its other threads, and with
// them any lock that they held. So it makes only system calls, and never allocates.

namespace clrip {
namespace {

/// fork() would run the handlers that libraries register. LLVM's OpenMP has one that allocates, and
/// so can wait for ever on a lock that another thread held. _Fork() needs glibc 2.34.
pid_t fork_without_handlers() {
  return static_cast<pid_t>(syscall(SYS_clone, long{SIGCHLD}, 0L, 0L, 0L, 0L));
}

/// Returns whether clrip was there to receive it.
bool tell(int line, KeeperMessage message) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  message.seconds = static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
  return send(line, &message, sizeof message, MSG_NOSIGNAL) > 0;
}

/// Does nothing where the file cannot be written, as when there is no control group.
void write_digit(const char* file, char digit) {
  const int opened = open(file, O_WRONLY | O_CLOEXEC);
  if (opened < 0) return;
  [[maybe_unused]] const ssize_t written = write(opened, &digit, 1);
  close(opened);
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

[[noreturn]] void become_the_program(const Launch& launch) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  write_digit(launch.group_join, '0');  // 0 stands for the writer.
  // A signal that clrip ignores would stay ignored, and one that it handles could run its handler.
  for (const int signal : {SIGXFSZ, SIGPIPE, SIGINT, SIGTERM, SIGHUP, SIGALRM})
    static_cast<void>(std::signal(signal, SIG_DFL));
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  dup2(launch.input >= 0 ? launch.input : open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(launch.output, STDOUT_FILENO);
  dup2(launch.output, STDERR_FILENO);
  tell(launch.line, {KeeperMessage::Kind::starting});
  if (chdir(launch.folder) == 0) execve(launch.program, launch.arguments, launch.environment);
  const int cause = errno;
  _exit(write(launch.errors, &cause, sizeof cause) > 0 ? 127 : 126);
}

class Keeper {
 public:
  Keeper(const Launch& launch, pid_t program) : launch_(launch), program_(program) {}

  [[noreturn]] void keep(pid_t owner) {
    // An inherited copy of the store's lock or of a pipe would keep that open as long as we live.
    for_each_number_in("/proc/self/fd", [&](int listing, const char* /*name*/, int file) {
      if (file != listing && file != launch_.line) close(file);
    });
    const bool is_owner_alive = wait_for_the_end(owner);
    kill_all();
    if (!tell(launch_.line, final_message()) || !is_owner_alive) clean_up();
    _exit(0);
  }

 private:
  /// Collects the children that have ended, and returns whether any is left.
  bool reap(int first_flags = WNOHANG) {
    for (int flags = first_flags;; flags = WNOHANG) {
      int status = 0;
      const pid_t child = waitpid(-1, &status, flags | __WALL);
      if (child <= 0) return child == 0;
      if (child == program_) tell(launch_.line, {KeeperMessage::Kind::ended, status});
    }
  }

  /// Waits until no process is left or clrip has had enough. Returns false if clrip has died.
  bool wait_for_the_end(pid_t owner) {
    sigset_t wanted;
    sigemptyset(&wanted);
    for (const int signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP}) sigaddset(&wanted, signal);
    const int signals = signalfd(-1, &wanted, SFD_NONBLOCK);
    while (reap()) {
      std::array<pollfd, 2> events = {{{launch_.line, POLLIN, 0}, {signals, POLLIN, 0}}};
      poll(events.data(), events.size(), -1);
      char byte = 0;
      if (events[0].revents != 0) return read(launch_.line, &byte, 1) > 0;
      // Whoever asks us to end takes us for clrip, the program's parent.
      for (signalfd_siginfo signal{}; read(signals, &signal, sizeof signal) > 0;) {
        if (signal.ssi_signo != SIGCHLD && getppid() == owner)
          kill(owner, static_cast<int>(signal.ssi_signo));
      }
    }
    return true;
  }

  /// Killing a child makes its children ours, so this goes on until none is left. Only our own
  /// children are signalled, whose pids cannot pass to another process before we reap them.
  void kill_all() {
    if (!reap()) return;
    write_digit(launch_.group_kill, '1');
    for (bool has_killed = true; has_killed;) {
      has_killed = false;
      for_each_number_in("/proc", [&, self = getpid()](int proc, const char* name, pid_t pid) {
        if (parent_of(proc, name) == self && kill(pid, SIGKILL) == 0) has_killed = true;
      });
      if (!reap(has_killed ? 0 : WNOHANG)) return;
    }
  }

  static KeeperMessage final_message() {
    rusage used{};
    getrusage(RUSAGE_CHILDREN, &used);
    const auto seconds = [](timeval time) {
      return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    return {.kind = KeeperMessage::Kind::all_gone,
            .cpu_seconds = seconds(used.ru_utime) + seconds(used.ru_stime),
            .largest_process_kb = static_cast<double>(used.ru_maxrss)};
  }

  /// What clrip would have done, had it lived.
  void clean_up() const {
    rmdir(launch_.group);
    if (*launch_.scratch != '\0') execl("/bin/rm", "rm", "-rf", "--", launch_.scratch, nullptr);
  }

  const Launch& launch_;
  pid_t program_;
};

[[noreturn]] void become_the_keeper(const Launch& launch, pid_t owner) {
  // In a group of its own and under another name, it outlives a kill that is meant for clrip.
  setpgid(0, 0);
  prctl(PR_SET_NAME, "solver-keeper");
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
  close(launch.other_end);
  const pid_t program = fork_without_handlers();
  if (program == 0) become_the_program(launch);
  if (program < 0) {
    const int cause = errno;
    _exit(write(launch.errors, &cause, sizeof cause) > 0 ? 127 : 126);
  }
  Keeper(launch, program).keep(owner);
}

}  // namespace

pid_t start_keeper(const Launch& launch) {
  // The keeper is born with every signal blocked, so that it never runs one of clrip's handlers.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t owner = getpid();
  const pid_t keeper = fork_without_handlers();
  if (keeper == 0) become_the_keeper(launch, owner);
  const int cause = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = cause;
  return keeper;
}

}  // namespace clrip
