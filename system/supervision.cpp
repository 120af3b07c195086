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
#include "system/shortage.hpp"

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

ForkKeeper::ForkKeeper(Descriptor own_line, pid_t pid)
    : line(std::move(own_line)), tree(pid), task_clock(pid) {}

std::unique_ptr<ForkKeeper> ForkKeeper::from_template(int template_line,
                                                      const std::atomic<bool>& interrupt) {
  Channel line(Channel::Kind::messages);
  if (!send_descriptors(template_line, std::array{line.theirs.number()})) return nullptr;
  line.theirs = Descriptor();
  for (pollfd answer{line.ours.number(), POLLIN, 0}; poll(&answer, 1, poll_milliseconds) <= 0;) {
    if (interrupt) return nullptr;
  }
  KeeperMessage message;
  if (recv(line.ours.number(), &message, sizeof message, 0) <= 0) return nullptr;
  if (message.kind == KeeperMessage::Kind::refused)
    throw_if_shortage(static_cast<int>(message.status));
  return std::make_unique<ForkKeeper>(std::move(line.ours), static_cast<pid_t>(message.status));
}

Supervision::~Supervision() {
  if (tree_ != nullptr && !is_over_) end(End::interrupted);
}

std::optional<ProcessResult> Supervision::start(std::vector<std::string> arguments, bool has_line) {
  const std::optional<fs::path> program = find_program(arguments.front(), options_.folder);
  if (!program) return ProcessResult{End::not_started, ENOENT};
  // A task clock would also count the programs that this thread starts beside one with a line.
  own_clock_.emplace(options_.is_measured && !has_line);
  const Descriptor errors = launch(*program, std::move(arguments), has_line);
  tree_ = &own_tree_.emplace(keeper_);
  const std::optional<End> cause = await_start(errors.number());
  if (!cause) return std::nullopt;
  ProcessResult failure = end(cause);
  if (cause == End::not_started) throw_if_shortage(failure.code);
  return failure;
}

bool Supervision::start(ForkKeeper& keeper) {
  Channel output(Channel::Kind::pipe);
  Channel line(Channel::Kind::stream);
  task_seconds_before_ = keeper.task_clock.cpu_seconds().value_or(0);
  if (!send_descriptors(keeper.line.number(),
                        std::array{output.theirs.number(), line.theirs.number()}))
    return false;
  output_ = std::move(output.ours);
  fcntl(output_.number(), F_SETFL, O_NONBLOCK);
  program_line_ = std::move(line.ours);
  fork_keeper_ = &keeper;
  keeper_line_ = keeper.line.number();
  tree_ = &keeper.tree;
  has_started_ = true;
  return true;
}

void Supervision::begin_work(const ProcessOptions& limits) {
  options_ = limits;
  if (fork_keeper_ == nullptr) {
    drain_output();
    const ProcessTree::Usage& usage = tree_->sample();
    cpu_before_ = usage.cpu_seconds;
    others_before_ = usage.cpu_seconds - usage.first_cpu_seconds;
  }
  result_ = {};
  clock_ = Stop();
  is_clock_reset_ = true;
  last_sample_ = 0;
  // A sample takes longer than a short run, which measures its own process.
  next_sample_ = longest_sample_gap;
}

void Supervision::lift_limits() {
  options_.wall_seconds = options_.cpu_seconds = options_.memory_mb = unlimited;
}

double Supervision::cpu_seconds_of_others() const {
  return result_.cpu_seconds + cpu_before_ - tree_->usage().first_cpu_seconds - others_before_;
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
  is_over_ = true;
  // A pool's helper removes its shared memory only if it outlives the pool.
  const bool may_have_left_a_pool = !cause && program_line_.number() >= 0;
  if (may_have_left_a_pool && !is_all_gone_) listen();
  if (!is_all_gone_ && options_.seconds_to_stop > 0 &&
      (cause == End::timed_out || may_have_left_a_pool))
    ask_to_stop();
  if (!is_all_gone_) send(keeper_line_, "!", 1, MSG_NOSIGNAL);
  while (!is_all_gone_) listen();
  if (keeper_ > 0) waitpid(keeper_, nullptr, 0);
  drain_output();
  return finished(cause);
}

/// A process that is still there may write for ever, so this takes only what a pipe can hold.
void Supervision::drain_output() {
  for (int blocks = 0; blocks < 32 && read_output();) ++blocks;
}

Descriptor Supervision::launch(const fs::path& program, std::vector<std::string> arguments,
                               bool has_line) {
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](std::string& word) { return word.data(); });
  const std::vector<char*> environment = environment_without(options_.hidden_variables);
  // One start at a time, or another thread's child could keep the far ends of these open.
  static std::mutex starting;
  const std::lock_guard lock(starting);
  const bool is_kept = options_.output == Output::kept;
  Channel output = is_kept ? Channel(Channel::Kind::pipe) : Channel();
  Channel errors(Channel::Kind::pipe);
  Channel line(Channel::Kind::messages);
  Channel program_line = has_line ? Channel(Channel::Kind::stream) : Channel();
  const int error_output = is_kept ? output.theirs.number() : STDERR_FILENO;
  keeper_ = start_keeper(
      {program.c_str(), pointers.data(), environment.data(), options_.folder.c_str(),
       options_.scratch.c_str(), options_.output == Output::shown ? STDOUT_FILENO : error_output,
       error_output, errors.theirs.number(), line.theirs.number(), line.ours.number(),
       program_line.theirs.number(), is_kept ? 0 : getpgrp()});
  if (keeper_ < 0) {
    throw_if_shortage(errno);
    throw std::system_error(errno, std::generic_category(), "cannot start a program");
  }
  output_ = std::move(output.ours);
  if (is_kept) fcntl(output_.number(), F_SETFL, O_NONBLOCK);
  program_line_ = std::move(program_line.ours);
  own_keeper_line_ = std::move(line.ours);
  keeper_line_ = own_keeper_line_.number();
  return std::move(errors.ours);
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
std::optional<End> Supervision::await_start(int errors) {
  clock_ = Stop();
  for (pollfd closed{errors, POLLIN, 0}; poll(&closed, 1, poll_milliseconds) <= 0;) {
    if (const std::optional<End> cause = reason_to_end()) return cause;
  }
  if (read(errors, &result_.code, sizeof result_.code) > 0) return End::not_started;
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

/// The tree does not see all of a process that nobody waits for, and not every system allows a task
/// clock. So the higher count holds.
void Supervision::count_cpu_time(double in_tree) {
  double counted = in_tree;
  if (fork_keeper_ == nullptr) {
    counted = std::max(counted, own_clock_->cpu_seconds().value_or(0));
  } else if (tree_->usage().has_ignored_children) {
    counted = std::max(counted, fork_keeper_->task_clock.cpu_seconds().value_or(0) -
                                    task_seconds_before_ - (totals_ ? totals_->own_seconds : 0));
  }
  result_.cpu_seconds = std::max(result_.cpu_seconds, counted - cpu_before_);
}

void Supervision::measure() {
  const double now = clock_.elapsed();
  if (!options_.is_measured || started_at_ == 0 || now < next_sample_) return;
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
      {{keeper_line_, POLLIN, 0}, {is_output_closed_ ? -1 : output_.number(), POLLIN, 0}, also}};
  if (poll(events.data(), events.size(), poll_milliseconds) <= 0) return;
  if (events[1].revents != 0) read_output();
  while (events[0].revents != 0 && !is_all_gone_) {
    KeeperMessage message;
    const ssize_t size = recv(keeper_line_, &message, sizeof message, MSG_DONTWAIT);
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
    tree_->begin(static_cast<pid_t>(message.status),
                 fork_keeper_ == nullptr ? 0 : fork_keeper_->reaped_seconds);
  } else if (message.kind == KeeperMessage::Kind::refused) {
    refusal_ = static_cast<int>(message.status);
    is_all_gone_ = true;
  } else if (message.kind == KeeperMessage::Kind::ended) {
    status_ = static_cast<int>(message.status);
    ended_at_ = message.seconds;
    first_cpu_seconds_ = message.cpu_seconds;
  } else {
    totals_ = message;
    is_all_gone_ = true;
  }
}

/// Returns whether there was any.
bool Supervision::read_output() {
  std::array<char, 1U << 16U> block;
  const ssize_t count = read(output_.number(), block.data(), block.size());
  is_output_closed_ = count == 0;
  if (count <= 0) return false;
  std::string& output = result_.output;
  output.append(block.data(), static_cast<std::size_t>(count));
  if (output.size() > options_.kept_output) output.erase(0, output.size() - options_.kept_output);
  return true;
}

ProcessResult Supervision::finished(std::optional<End> cause) {
  if (refusal_ != 0) return {End::not_started, refusal_};
  // The keeper's clock is right even where this process was not running to see the end.
  const double last = cause == End::timed_out && totals_ ? totals_->seconds : ended_at_;
  result_.wall_seconds =
      !is_clock_reset_ && started_at_ > 0 && last > 0 ? last - started_at_ : clock_.elapsed();
  count_cpu_time(totals_ ? totals_->cpu_seconds + tree_->unwaited_seconds() : 0);
  result_.stray_cpu_seconds =
      std::max(0.0, result_.cpu_seconds + cpu_before_ - first_cpu_seconds_ - others_before_);
  if (fork_keeper_ != nullptr) {
    fork_keeper_->has_gone = !totals_;
    fork_keeper_->reaped_seconds += totals_ ? totals_->cpu_seconds : 0;
  }
  // A program inherits our peak through fork, so its own shows only where it is higher.
  rusage own{};
  if (fork_keeper_ == nullptr) getrusage(RUSAGE_SELF, &own);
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
