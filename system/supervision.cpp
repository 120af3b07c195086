#include "system/supervision.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <mutex>
#include <utility>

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

}  // namespace

Channel::Channel(Kind kind) {
  const int type = kind == Kind::messages ? SOCK_SEQPACKET : SOCK_STREAM;
  const int status = kind == Kind::pipe ? pipe2(ends_.data(), O_CLOEXEC)
                                        : socketpair(AF_UNIX, type | SOCK_CLOEXEC, 0, ends_.data());
  if (status != 0)
    throw std::system_error(errno, std::generic_category(), "cannot start a program");
}

Channel::~Channel() {
  close_theirs();
  close(ends_[0]);
}

void Channel::close_theirs() {
  close(std::exchange(ends_[1], -1));
}

/// A task clock would also count the programs that this thread starts between the tasks.
Supervision::Supervision(ProcessOptions options, Life life)
    : options_(std::move(options)),
      life_(life),
      group_(options_.is_measured),
      task_clock_(options_.is_measured && life == Life::one_task && group_.path().empty()) {}

std::optional<ProcessResult> Supervision::start(std::vector<std::string> arguments) {
  const std::optional<fs::path> program = find_program(arguments.front(), options_.folder);
  if (!program) return ProcessResult{End::not_started, ENOENT};
  keeper_ = launch(*program, std::move(arguments));
  if (keeper_ < 0) return ProcessResult{End::not_started, errno};
  tree_.emplace(keeper_);
  if (const std::optional<End> cause = await_start()) return end(cause);
  return std::nullopt;
}

std::optional<ProcessResult> Supervision::step(pollfd also) {
  measure();
  listen(also);
  if (status_ || is_all_gone_) return end(std::nullopt);
  if (const std::optional<End> cause = reason_to_end()) return end(cause);
  if (options_.meanwhile) options_.meanwhile(clock_.elapsed());
  return std::nullopt;
}

ProcessResult Supervision::end(std::optional<End> cause) {
  if (cause == End::timed_out && options_.seconds_to_stop > 0) ask_to_stop();
  send(line_->ours(), "!", 1, MSG_NOSIGNAL);
  while (!is_all_gone_) listen();
  waitpid(keeper_, nullptr, 0);
  drain_output();
  return finished(cause);
}

void Supervision::begin_task(const ProcessOptions& limits, double cpu_before) {
  options_ = limits;
  cpu_before_ = cpu_before;
  result_ = {};
  clock_ = Stop();
  tree_->forget_peak();
  last_sample_ = 0;
  // A sample takes longer than a short task, whose program measures itself.
  next_sample_ = longest_sample_gap;
}

ProcessResult Supervision::finish_task() {
  drain_output();
  result_.wall_seconds = clock_.elapsed();
  return std::move(result_);
}

/// A process that is still there may write for ever, so this takes only what a pipe can hold.
void Supervision::drain_output() {
  for (int blocks = 0; blocks < 32 && read_output();) ++blocks;
}

pid_t Supervision::launch(const fs::path& program, std::vector<std::string> arguments) {
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](std::string& word) { return word.data(); });
  const std::vector<char*> environment = environment_without(options_.hidden_variables);
  const std::array paths = {group_.path(), group_.path("cgroup.procs"), group_.path("cgroup.kill")};
  // One start at a time, or another thread's child could keep the far ends of these open.
  static std::mutex starting;
  const std::lock_guard lock(starting);
  output_.emplace(Channel::Kind::pipe);
  errors_.emplace(Channel::Kind::pipe);
  line_.emplace(Channel::Kind::messages);
  if (life_ == Life::many_tasks) input_.emplace(Channel::Kind::stream);
  fcntl(output_->ours(), F_SETFL, O_NONBLOCK);
  const pid_t keeper =
      start_keeper({program.c_str(), pointers.data(), environment.data(), options_.folder.c_str(),
                    paths[0].c_str(), paths[1].c_str(), paths[2].c_str(), options_.scratch.c_str(),
                    output_->theirs(), errors_->theirs(), line_->theirs(), line_->ours(),
                    input_ ? input_->theirs() : -1});
  for (Channel* channel : {&*output_, &*errors_, &*line_}) channel->close_theirs();
  if (input_) input_->close_theirs();
  return keeper;
}

bool Supervision::is_interrupted() const {
  return options_.interrupt != nullptr && *options_.interrupt;
}

std::optional<End> Supervision::reason_to_end() const {
  if (result_.peak_memory_mb > options_.memory_mb) return End::out_of_memory;
  if (clock_.elapsed() > options_.wall_seconds || result_.cpu_seconds > options_.cpu_seconds)
    return End::timed_out;
  return is_interrupted() ? std::optional(End::interrupted) : std::nullopt;
}

/// Empty once the program has started, which a stalled file server can hold up.
std::optional<End> Supervision::await_start() {
  clock_ = Stop();
  for (pollfd errors{errors_->ours(), POLLIN, 0}; poll(&errors, 1, poll_milliseconds) <= 0;) {
    if (const std::optional<End> cause = reason_to_end()) return cause;
  }
  if (read(errors_->ours(), &result_.code, sizeof result_.code) > 0) return End::not_started;
  clock_ = Stop();
  has_started_ = true;
  return std::nullopt;
}

/// Waits for all the processes, since a wrapper may end at once while its solver writes a plan.
void Supervision::ask_to_stop() {
  tree_->signal_all(SIGTERM);
  const Stop patience(options_.seconds_to_stop, options_.interrupt);
  while (!is_all_gone_ && !patience.reached() && result_.peak_memory_mb <= options_.memory_mb) {
    measure();
    listen();
  }
}

/// Each way of counting can miss some time, so the highest count holds. A process may leave its
/// control group, and the tree does not see all of a process that nobody waits for.
void Supervision::count_cpu_time(double in_tree) {
  result_.cpu_seconds = std::max(
      result_.cpu_seconds,
      std::max({in_tree, group_.cpu_seconds().value_or(0), task_clock_.cpu_seconds().value_or(0)}) -
          cpu_before_);
}

void Supervision::measure() {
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
void Supervision::listen(pollfd also) {
  std::array<pollfd, 3> events = {
      {{line_->ours(), POLLIN, 0}, {is_output_closed_ ? -1 : output_->ours(), POLLIN, 0}, also}};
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

void Supervision::take(const KeeperMessage& message) {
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
bool Supervision::read_output() {
  std::array<char, 1U << 16U> block;
  const ssize_t count = read(output_->ours(), block.data(), block.size());
  is_output_closed_ = count == 0;
  if (count <= 0) return false;
  std::string& output = result_.output;
  output.append(block.data(), static_cast<std::size_t>(count));
  if (output.size() > options_.kept_output) output.erase(0, output.size() - options_.kept_output);
  return true;
}

ProcessResult Supervision::finished(std::optional<End> cause) {
  // The keeper's clock is right even where this process was not running to see the end.
  const double last = cause == End::timed_out && totals_ ? totals_->seconds : ended_at_;
  result_.wall_seconds = life_ == Life::one_task && started_at_ > 0 && last > 0 ? last - started_at_
                                                                                : clock_.elapsed();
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
  if (result_.peak_memory_mb > options_.memory_mb && has_started_) result_.end = End::out_of_memory;
  return std::move(result_);
}

}  // namespace clrip
