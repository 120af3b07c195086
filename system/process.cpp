#include "system/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <fstream>
#include <mutex>
#include <utility>

#include "engine/support/stop.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;
using End = ProcessResult::End;

constexpr int poll_milliseconds = 5;

class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0)
      throw std::system_error(errno, std::generic_category(), "pipe");
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    close_writer();
    close(ends_[0]);
  }

  [[nodiscard]] int reader() const { return ends_[0]; }
  [[nodiscard]] int writer() const { return ends_[1]; }
  void close_writer() { close(std::exchange(ends_[1], -1)); }

 private:
  std::array<int, 2> ends_{};
};

struct Usage {
  double cpu_seconds = 0;
  double memory_mb = 0;
};

/// Sampled, since a limit on address space would break runtimes that reserve far more than they
/// use.
Usage usage_of_group(pid_t group) {
  static const auto tick = static_cast<double>(sysconf(_SC_CLK_TCK));
  static const double page_mb = static_cast<double>(sysconf(_SC_PAGESIZE)) / (1U << 20U);
  Usage usage;
  std::error_code error;
  for (fs::directory_iterator entry("/proc", error), end; !error && entry != end;
       entry.increment(error)) {
    const std::optional<double> pid = parse_number(entry->path().filename().string());
    if (!pid || getpgid(static_cast<pid_t>(*pid)) != group) continue;
    std::ifstream stat(entry->path() / "stat");
    std::string line;
    std::getline(stat, line);
    const std::vector<std::string> fields = split(line.substr(line.rfind(')') + 1), ' ');
    if (fields.size() < 23) continue;
    // proc(5): the four CPU times are fields 14 to 17, and the resident pages field 24.
    for (std::size_t i = 12; i <= 15; ++i)
      usage.cpu_seconds += parse_number(fields[i]).value_or(0) / tick;
    usage.memory_mb += parse_number(fields[22]).value_or(0) * page_mb;
  }
  return usage;
}

/// fork() would run the handlers that libraries register. LLVM's OpenMP has one that allocates, and
/// so can wait for ever on a lock that another thread held. _Fork() needs glibc 2.34.
pid_t fork_without_handlers() {
  return static_cast<pid_t>(syscall(SYS_clone, long{SIGCHLD}, 0L, 0L, 0L, 0L));
}

/// Between fork and exec only async-signal-safe calls are allowed.
[[noreturn]] void become(const char* program, char** arguments, const char* folder, int output,
                         int errors) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  static_cast<void>(std::signal(SIGXFSZ, SIG_DFL));
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  if (chdir(folder) == 0) execv(program, arguments);
  const int cause = errno;
  _exit(write(errors, &cause, sizeof cause) > 0 ? 127 : 126);
}

std::optional<End> reason_to_end(const ProcessOptions& options, const ProcessResult& so_far) {
  if (so_far.peak_memory_mb > options.memory_mb) return End::out_of_memory;
  if (so_far.wall_seconds > options.wall_seconds) return End::timed_out;
  if (options.interrupt != nullptr && *options.interrupt) return End::interrupted;
  return std::nullopt;
}

bool becomes_readable(int pipe, int milliseconds) {
  pollfd waiting{pipe, POLLIN, 0};
  return poll(&waiting, 1, milliseconds) > 0;
}

/// Empty once the child has become the program, which a stalled file server can hold up.
std::optional<End> await_start(int errors, const ProcessOptions& options, ProcessResult& result) {
  const Stop clock;
  while (!becomes_readable(errors, poll_milliseconds)) {
    result.wall_seconds = clock.elapsed();
    if (const std::optional<End> end = reason_to_end(options, result)) return end;
  }
  if (read(errors, &result.code, sizeof result.code) > 0) return End::not_started;
  return std::nullopt;
}

/// Returns whether anything came within the wait.
bool read_output(int pipe, int milliseconds, std::size_t kept, std::string& output) {
  if (!becomes_readable(pipe, milliseconds)) return false;
  std::array<char, 1U << 16U> block{};
  const ssize_t count = read(pipe, block.data(), block.size());
  if (count <= 0) {
    poll(nullptr, 0, std::min(milliseconds, 1));  // Closed, so the first poll did not wait.
    return false;
  }
  output.append(block.data(), static_cast<std::size_t>(count));
  if (output.size() > kept) output.erase(0, output.size() - kept);
  return true;
}

/// Returns once the child has ended, still unreaped, or must be ended.
End watch(pid_t child, int pipe, const ProcessOptions& options, ProcessResult& result) {
  const Stop clock;
  double next_sample = 0;
  while (true) {
    siginfo_t state{};
    const int waited = waitid(P_PID, static_cast<id_t>(child), &state, WEXITED | WNOHANG | WNOWAIT);
    result.wall_seconds = clock.elapsed();
    if (waited != 0 || state.si_pid == child) return End::exited;
    if (result.wall_seconds >= next_sample) {
      const Usage usage = usage_of_group(child);
      result.cpu_seconds = std::max(result.cpu_seconds, usage.cpu_seconds);
      result.peak_memory_mb = std::max(result.peak_memory_mb, usage.memory_mb);
      next_sample = result.wall_seconds + std::clamp(result.wall_seconds / 4, 0.002, 0.05);
    }
    if (const std::optional<End> end = reason_to_end(options, result)) return *end;
    read_output(pipe, poll_milliseconds, options.kept_output, result.output);
  }
}

void add_final_usage(const rusage& used, ProcessResult& result) {
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  result.cpu_seconds =
      std::max(result.cpu_seconds, seconds(used.ru_utime) + seconds(used.ru_stime));
  // A child inherits our peak through fork, so its own shows only where it is higher.
  rusage own{};
  getrusage(RUSAGE_SELF, &own);
  if (used.ru_maxrss > own.ru_maxrss) {
    result.peak_memory_mb =
        std::max(result.peak_memory_mb, static_cast<double>(used.ru_maxrss) / 1024);
  }
}

}  // namespace

std::optional<fs::path> find_program(const std::string& name, const fs::path& folder) {
  std::error_code ignored;
  if (name.find('/') != std::string::npos) {
    return fs::exists(folder / name, ignored) ? std::optional(fs::absolute(folder / name))
                                              : std::nullopt;
  }
  const char* path = std::getenv("PATH");
  for (const std::string& place : split(path == nullptr ? "" : path, ':')) {
    const fs::path file = fs::path(place) / name;
    if (fs::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0)
      return fs::absolute(file);
  }
  return std::nullopt;
}

ProcessResult run_process(std::vector<std::string> arguments, const ProcessOptions& options) {
  const std::optional<fs::path> program = find_program(arguments.front(), options.folder);
  if (!program) return {End::not_started, ENOENT, ""};
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](std::string& word) { return word.data(); });
  // One start at a time, or another thread's child could keep these pipes open.
  static std::mutex starting;
  std::unique_lock lock(starting);
  Pipe output;
  Pipe errors;
  const pid_t child = fork_without_handlers();
  if (child < 0) return {End::not_started, errno, ""};
  if (child == 0)
    become(program->c_str(), pointers.data(), options.folder.c_str(), output.writer(),
           errors.writer());
  output.close_writer();
  errors.close_writer();
  lock.unlock();
  setpgid(child, child);  // The group must exist to be ended, even if the child has not run yet.

  ProcessResult result;
  const std::optional<End> early_end = await_start(errors.reader(), options, result);
  result.end = early_end ? *early_end : watch(child, output.reader(), options, result);
  // The unreaped child keeps the group's number from being given to another process.
  kill(-child, SIGKILL);
  int status = 0;
  rusage used{};
  wait4(child, &status, 0, &used);
  for (int blocks = 0;
       blocks < 32 && read_output(output.reader(), 0, options.kept_output, result.output);)
    ++blocks;
  add_final_usage(used, result);
  if (result.end != End::exited) return result;
  result.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
  if (!WIFEXITED(status)) result.end = End::signalled;
  if (result.peak_memory_mb > options.memory_mb) result.end = End::out_of_memory;
  return result;
}

std::string shell_command(const std::vector<std::string>& words) {
  std::vector<std::string> quoted;
  for (const std::string& word : words) {
    const bool is_plain = !word.empty() && std::ranges::all_of(word, [](unsigned char c) {
      return (c < 128 && std::isalnum(c) != 0) ||
             std::string_view("_-+=./:,").find(static_cast<char>(c)) != std::string_view::npos;
    });
    quoted.push_back(is_plain ? word : '\'' + replace_all(word, "'", "'\\''") + '\'');
  }
  return join(quoted, " ");
}

}  // namespace clrip
