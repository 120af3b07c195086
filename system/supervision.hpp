#pragma once

#include <poll.h>

#include <array>
#include <optional>

#include <memory>
#include "clrip/stop.hpp"
#include "system/channel.hpp"
#include "system/keeper.hpp"
#include "system/process.hpp"
#include "system/process_tree.hpp"
#include "system/task_clock.hpp"

namespace clrip {

/// A keeper that a template has forked. It keeps one fork after another, and ends with this.
struct ForkKeeper {
  ForkKeeper(Descriptor own_line, pid_t pid);
  /// Null if the template has gone, or at an interruption. Throws Shortage.
  static std::unique_ptr<ForkKeeper> from_template(int template_line,
                                                   const std::atomic<bool>& interrupt);

  Descriptor line;
  ProcessTree tree;
  TaskClock task_clock;
  double reaped_seconds = 0;  ///< The CPU time of its earlier forks.
  bool has_gone = false;
};

/// A program or a fork under a keeper, from its start until its last process has gone. Call
/// `start`, and then `step` until one of them gives the result, or else `end`.
class Supervision {
 public:
  using End = ProcessResult::End;

  explicit Supervision(ProcessOptions options) : options_(std::move(options)) {}
  Supervision(const Supervision&) = delete;
  Supervision& operator=(const Supervision&) = delete;
  ~Supervision();

  /// With a line, the program finds a socket at `line_descriptor`. Throws Shortage.
  std::optional<ProcessResult> start(std::vector<std::string> arguments, bool has_line = false);
  /// A fork always has a line. Returns false if the keeper has gone. Throws Shortage.
  bool start(ForkKeeper& keeper);
  /// Waits a few milliseconds at most, for the program or for `also`, and enforces the limits.
  std::optional<ProcessResult> step(pollfd also = {-1, 0, 0});
  /// Kills what is left. `cause` is empty where the program has ended by itself.
  ProcessResult end(std::optional<End> cause);

  /// Our end of the line, or -1.
  [[nodiscard]] int line() const { return program_line_.number(); }
  /// What went before was start-up. The limits and the result count from here.
  void begin_work(const ProcessOptions& limits);
  void lift_limits();
  /// Of all its processes but the first, as last seen.
  [[nodiscard]] double cpu_seconds_of_others() const;

 private:
  /// Returns a pipe that gets errno if the program cannot start, and closes once it has.
  Descriptor launch(const std::filesystem::path& program, std::vector<std::string> arguments,
                    bool has_line);
  [[nodiscard]] bool is_interrupted() const;
  [[nodiscard]] std::optional<End> reason_to_end() const;
  std::optional<End> await_start(int errors);
  void ask_to_stop();
  void count_cpu_time(double in_tree);
  void measure();
  void listen(pollfd also = {-1, 0, 0});
  void take(const KeeperMessage& message);
  bool read_output();
  ProcessResult finished(std::optional<End> cause);
  void drain_output();

  ProcessOptions options_;
  /// A program has these of its own, and a fork has those of its keeper.
  std::optional<TaskClock> own_clock_;
  std::optional<ProcessTree> own_tree_;
  Descriptor own_keeper_line_;
  pid_t keeper_ = -1;
  ForkKeeper* fork_keeper_ = nullptr;

  ProcessTree* tree_ = nullptr;
  int keeper_line_ = -1;
  Descriptor program_line_;
  Descriptor output_;
  Stop clock_;
  double last_sample_ = 0;
  /// One slow sample may only have lost its core, so it takes two to count.
  double last_took_ = 0;
  /// The start-up's CPU time, and the part of that which was not the first process's.
  double cpu_before_ = 0;
  double others_before_ = 0;
  double task_seconds_before_ = 0;
  double first_cpu_seconds_ = 0;
  int refusal_ = 0;  ///< errno, if the keeper could not fork.
  bool is_clock_reset_ = false;
  bool is_over_ = false;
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
