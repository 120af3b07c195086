#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "clrip/algorithm.hpp"

namespace clrip {

/// The threads of one run: the one that makes the crew, and helpers that start when first needed.
///
/// A run cannot borrow these from a shared scheduler. Its CPU time must be its own, and its helpers
/// must stay on the cores that a study has pinned it to, which they inherit.
class Crew {
 public:
  /// Receives the task's number, and that of the member who does it. The caller is member 0.
  using Work = std::function<void(std::size_t task, std::size_t member)>;
  using TimedWork = std::function<void(std::size_t task, std::size_t member, const Stop& cutoff)>;

  explicit Crew(std::size_t size) : size_(size) {}
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] CrewTime time() const { return time_; }

  /// Does the tasks 0 to `count` - 1, each on whichever member is free. If tasks throw, it throws
  /// the error of the first of them once all have ended.
  void run(std::size_t count, const Work& work);

  /// The same under a time limit. A task may not ask `stop`, so it gets a cutoff of its own thread.
  /// Afterwards, `stop` counts the helpers' CPU time.
  void run_until(Stop& stop, std::size_t count, const TimedWork& work);

 private:
  void help(std::size_t member, std::size_t batches_seen);
  void take_tasks(std::size_t member);

  std::size_t size_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t batches_ = 0;
  std::size_t busy_helpers_ = 0;
  bool is_dismissed_ = false;
  CrewTime time_;
  const Work* work_ = nullptr;
  std::vector<std::exception_ptr> errors_;  ///< One for each task of the batch.
  std::atomic<std::size_t> next_task_ = 0;
  std::vector<std::thread> helpers_;
};

}  // namespace clrip
