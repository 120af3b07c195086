#include "system/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <mutex>
#include <utility>

#include "clrip/stop.hpp"
#include "engine/support/text.hpp"
#include "system/control_group.hpp"
#include "system/keeper.hpp"
#include "system/process_tree.hpp"
#include "system/task_clock.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;
using End = ProcessResult::End;

constexpr int poll_milliseconds = 5;

/// Samples come quickly at first, so that a short run is seen at all, and then this far apart.
constexpr double shortest_sample_gap = 0.002;
constexpr double longest_sample_gap = 0.05;
/// Where a sample is slow, as of gigabytes in many processes, the gap is so many times as long.
constexpr double gap_to_sample_ratio = 20;

/// A pipe or a pair of sockets. One end is ours, and the other goes to the keeper.
class Channel {
 public:
  enum class Kind { pipe, messages };

  explicit Channel(Kind kind) {
    const int status = kind == Kind::pipe
                           ? pipe2(ends_.data(), O_CLOEXEC)
                           : socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends_.data());
    if (status != 0)
      throw std::system_error(errno, std::generic_category(), "cannot start a program");
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() {
    close_theirs();
    close(ends_[0]);
  }

  [[nodiscard]] int ours() const { return ends_[0]; }
  [[nodiscard]] int theirs() const { return ends_[1]; }
  void close_theirs() { close(std::exchange(ends_[1], -1)); }

 private:
  std::array<int, 2> ends_{};
};

std::vector<char*> environment_without(const std::vector<std::string>& prefixes) {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto hides = [&](const std::string& prefix) {
      return std::string_view(*entry).starts_with(prefix);
    };
    if (std::ranges::none_of(prefixes, hides)) kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

/// One run of a program under a keeper, from its start until its last process has gone.
class Supervision {
 public:
  explicit Supervision(const ProcessOptions& options)
      : options_(options),
        group_(options.is_measured),
        task_clock_(options.is_measured && group_.path().empty()) {}

  ProcessResult run(const fs::path& program, std::vector<std::string> arguments) {
    const pid_t keeper = start(program, std::move(arguments));
    if (keeper < 0) return {End::not_started, errno};
    tree_.emplace(keeper);
    std::optional<End> cause = await_start();
    if (!cause) cause = watch();
    if (cause == End::timed_out && options_.seconds_to_stop > 0) ask_to_stop();
    send(line_->ours(), "!", 1, MSG_NOSIGNAL);
    while (!is_all_gone_) listen();
    waitpid(keeper, nullptr, 0);
    // A process that we could not kill may write for ever, so this takes only what a pipe can hold.
    for (int blocks = 0; blocks < 32 && read_output();) ++blocks;
    return finished(cause);
  }

 private:
  pid_t start(const fs::path& program, std::vector<std::string> arguments) {
    std::vector<char*> pointers(arguments.size() + 1);
    std::ranges::transform(arguments, pointers.begin(),
                           [](std::string& word) { return word.data(); });
    const std::vector<char*> environment = environment_without(options_.hidden_variables);
    const std::array paths = {group_.path(), group_.path("cgroup.procs"),
                              group_.path("cgroup.kill")};
    // One start at a time, or another thread's child could keep the far ends of these open.
    static std::mutex starting;
    const std::lock_guard lock(starting);
    output_.emplace(Channel::Kind::pipe);
    errors_.emplace(Channel::Kind::pipe);
    line_.emplace(Channel::Kind::messages);
    fcntl(output_->ours(), F_SETFL, O_NONBLOCK);
    const pid_t keeper = start_keeper(
        {program.c_str(), pointers.data(), environment.data(), options_.folder.c_str(),
         paths[0].c_str(), paths[1].c_str(), paths[2].c_str(), options_.scratch.c_str(),
         output_->theirs(), errors_->theirs(), line_->theirs(), line_->ours()});
    for (Channel* channel : {&*output_, &*errors_, &*line_}) channel->close_theirs();
    return keeper;
  }

  [[nodiscard]] bool is_interrupted() const {
    return options_.interrupt != nullptr && *options_.interrupt;
  }

  [[nodiscard]] std::optional<End> reason_to_end() const {
    if (result_.peak_memory_mb > options_.memory_mb) return End::out_of_memory;
    if (clock_.elapsed() > options_.wall_seconds || result_.cpu_seconds > options_.cpu_seconds)
      return End::timed_out;
    return is_interrupted() ? std::optional(End::interrupted) : std::nullopt;
  }

  /// Empty once the program has started, which a stalled file server can hold up.
  std::optional<End> await_start() {
    clock_ = Stop();
    for (pollfd errors{errors_->ours(), POLLIN, 0}; poll(&errors, 1, poll_milliseconds) <= 0;) {
      if (const std::optional<End> end = reason_to_end()) return end;
    }
    if (read(errors_->ours(), &result_.code, sizeof result_.code) > 0) return End::not_started;
    clock_ = Stop();
    has_started_ = true;
    return std::nullopt;
  }

  /// Empty if the program's first process ends by itself.
  std::optional<End> watch() {
    while (true) {
      measure();
      listen();
      if (status_ || is_all_gone_) return std::nullopt;
      if (const std::optional<End> end = reason_to_end()) return end;
      if (options_.meanwhile) options_.meanwhile(clock_.elapsed());
    }
  }

  /// Waits for all the processes, since a wrapper may end at once while its solver writes a plan.
  void ask_to_stop() {
    tree_->signal_all(SIGTERM);
    const Stop patience(options_.seconds_to_stop, options_.interrupt);
    while (!is_all_gone_ && !patience.reached() && result_.peak_memory_mb <= options_.memory_mb) {
      measure();
      listen();
    }
  }

  /// Each way of counting can miss some time, so the highest count holds. A process may leave its
  /// control group, and the tree does not see all of a process that nobody waits for.
  void count_cpu_time(double in_tree) {
    result_.cpu_seconds = std::max({result_.cpu_seconds, in_tree, group_.cpu_seconds().value_or(0),
                                    task_clock_.cpu_seconds().value_or(0)});
  }

  void measure() {
    const double now = clock_.elapsed();
    if (!options_.is_measured || !has_started_ || now < next_sample_) return;
    const ProcessTree::Usage& usage = tree_->sample();
    count_cpu_time(usage.cpu_seconds);
    result_.peak_memory_mb = usage.peak_memory_mb;
    result_.waited_seconds = usage.waited_seconds;
    if (usage.is_stopped) result_.stopped_seconds += now - last_sample_;
    last_sample_ = now;
    const double took = clock_.elapsed() - now;
    next_sample_ =
        now + std::max(std::clamp(now / 4, shortest_sample_gap, longest_sample_gap),
                       gap_to_sample_ratio * std::min(took, std::exchange(last_took_, took)));
  }

  /// Waits a few milliseconds at most for output or for the keeper, and takes in what has come.
  void listen() {
    std::array<pollfd, 2> events = {
        {{line_->ours(), POLLIN, 0}, {is_output_closed_ ? -1 : output_->ours(), POLLIN, 0}}};
    if (poll(events.data(), events.size(), poll_milliseconds) <= 0) return;
    if (events[1].revents != 0) read_output();
    while (events[0].revents != 0 && !is_all_gone_) {
      KeeperMessage message;
      const ssize_t size = recv(line_->ours(), &message, sizeof message, MSG_DONTWAIT);
      // A reset only says that the keeper left our byte unread. Its messages are still to come.
      if (size < 0 && errno == ECONNRESET) continue;
      if (size < 0) return;
      if (size > 0) take(message);
      if (size == 0) is_all_gone_ = true;  // Someone has killed the keeper.
    }
  }

  void take(const KeeperMessage& message) {
    if (message.kind == KeeperMessage::Kind::starting) {
      started_at_ = message.seconds;
    } else if (message.kind == KeeperMessage::Kind::ended) {
      status_ = static_cast<int>(message.status);
      ended_at_ = message.seconds;
    } else {
      totals_ = message;
      is_all_gone_ = true;
    }
  }

  /// Returns whether there was any.
  bool read_output() {
    std::array<char, 1U << 16U> block;
    const ssize_t count = read(output_->ours(), block.data(), block.size());
    is_output_closed_ = count == 0;
    if (count <= 0) return false;
    std::string& output = result_.output;
    output.append(block.data(), static_cast<std::size_t>(count));
    if (output.size() > options_.kept_output) output.erase(0, output.size() - options_.kept_output);
    return true;
  }

  ProcessResult finished(std::optional<End> cause) {
    // The keeper's clock is right even where this process was not running to see the end.
    const double end = cause == End::timed_out && totals_ ? totals_->seconds : ended_at_;
    result_.wall_seconds = started_at_ > 0 && end > 0 ? end - started_at_ : clock_.elapsed();
    count_cpu_time(totals_ ? totals_->cpu_seconds + tree_->unwaited_seconds() : 0);
    // A child inherits our peak through fork, so its own shows only where it is higher.
    rusage own{};
    getrusage(RUSAGE_SELF, &own);
    if (totals_ && totals_->largest_process_kb > static_cast<double>(own.ru_maxrss) + 1024)
      result_.peak_memory_mb = std::max(result_.peak_memory_mb, totals_->largest_process_kb / 1024);
    const bool has_exited = status_ && WIFEXITED(*status_);
    result_.end = cause.value_or(has_exited ? End::exited : End::signalled);
    if (!cause)
      result_.code = has_exited ? WEXITSTATUS(*status_) : status_ ? WTERMSIG(*status_) : SIGKILL;
    if (result_.peak_memory_mb > options_.memory_mb && has_started_)
      result_.end = End::out_of_memory;
    return std::move(result_);
  }

  const ProcessOptions& options_;
  ControlGroup group_;
  TaskClock task_clock_;
  std::optional<Channel> output_;
  std::optional<Channel> errors_;
  std::optional<Channel> line_;
  std::optional<ProcessTree> tree_;
  Stop clock_;
  double last_sample_ = 0;
  double last_took_ =
      0;  ///< One slow sample may only have lost its core, so it takes two to count.
  double next_sample_ = 0;
  bool has_started_ = false;
  bool is_output_closed_ = false;
  bool is_all_gone_ = false;
  double started_at_ = 0;
  double ended_at_ = 0;
  std::optional<int> status_;  ///< Of the first process, once it has ended.
  std::optional<KeeperMessage> totals_;
  ProcessResult result_;
};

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
  if (!program) return {End::not_started, ENOENT};
  return Supervision(options).run(*program, std::move(arguments));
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
