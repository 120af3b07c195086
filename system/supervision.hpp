#pragma once

#include <poll.h>

#include <array>
#include <optional>

#include "clrip/stop.hpp"
#include "system/control_group.hpp"
#include "system/keeper.hpp"
#include "system/process.hpp"
#include "system/process_tree.hpp"
#include "system/task_clock.hpp"

namespace clrip {

/// A pipe or a pair of sockets. One end is ours, and the other goes to the keeper.
class Channel {
 public:
  enum class Kind { pipe, messages, stream };

  explicit Channel(Kind kind);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  [[nodiscard]] int ours() const { return ends_[0]; }
  [[nodiscard]] int theirs() const { return ends_[1]; }
  void close_theirs();

 private:
  std::array<int, 2> ends_{};
};

/// A program under a keeper, from its start until its last process has gone. Call `start`, and then
/// `step` until one of them gives the result, or else `end`.
class Supervision {
 public:
  using End = ProcessResult::End;
  /// A program with many tasks has a socket as its standard input, and limits for each task.
  enum class Life { one_task, many_tasks };

  Supervision(ProcessOptions options, Life life);

  std::optional<ProcessResult> start(std::vector<std::string> arguments);
  /// Waits a few milliseconds at most, for the program or for `also`, and enforces the limits.
  std::optional<ProcessResult> step(pollfd also = {-1, 0, 0});
  /// Kills what is left. `cause` is empty where the program has ended by itself.
  ProcessResult end(std::optional<End> cause);

  /// Our end of that socket, or -1.
  [[nodiscard]] int socket() const { return input_ ? input_->ours() : -1; }
  /// From here on, the limits and the result are of a new task.
  void begin_task(const ProcessOptions& limits, double cpu_before);
  /// The result of a task that the program has done, and outlived.
  ProcessResult finish_task();

 private:
  pid_t launch(const std::filesystem::path& program, std::vector<std::string> arguments);
  [[nodiscard]] bool is_interrupted() const;
  [[nodiscard]] std::optional<End> reason_to_end() const;
  std::optional<End> await_start();
  void ask_to_stop();
  void count_cpu_time(double in_tree);
  void measure();
  void listen(pollfd also = {-1, 0, 0});
  void take(const KeeperMessage& message);
  bool read_output();
  ProcessResult finished(std::optional<End> cause);
  void drain_output();

  ProcessOptions options_;
  Life life_;
  ControlGroup group_;
  TaskClock task_clock_;
  pid_t keeper_ = -1;
  std::optional<Channel> input_;
  std::optional<Channel> output_;
  std::optional<Channel> errors_;
  std::optional<Channel> line_;
  std::optional<ProcessTree> tree_;
  Stop clock_;
  double last_sample_ = 0;
  /// One slow sample may only have lost its core, so it takes two to count.
  double last_took_ = 0;
  double cpu_before_ = 0;  ///< Of the tasks before this one.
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

}  // namespace clrip
