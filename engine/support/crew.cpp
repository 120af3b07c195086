#include "engine/support/crew.hpp"

#include <algorithm>
#include <optional>

namespace clrip {

Crew::~Crew() {
  {
    const std::lock_guard lock(mutex_);
    is_dismissed_ = true;
  }
  changed_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Crew::run(std::size_t count, const Work& work) {
  std::unique_lock lock(mutex_);
  while (helpers_.size() + 1 < std::min(size_, count))
    helpers_.emplace_back(&Crew::help, this, helpers_.size() + 1, batches_);
  work_ = &work;
  errors_.assign(count, nullptr);
  next_task_ = 0;
  busy_helpers_ = helpers_.size();
  ++batches_;
  lock.unlock();
  changed_.notify_all();
  take_tasks(0);
  const Stop waiting;
  lock.lock();
  changed_.wait(lock, [&] { return busy_helpers_ == 0; });
  if (!helpers_.empty()) time_.busy_seconds -= waiting.elapsed();
  for (const std::exception_ptr& error : errors_) {
    if (error) std::rethrow_exception(error);
  }
}

void Crew::run_until(Stop& stop, std::size_t count, const TimedWork& work) {
  // CPU time adds up over the threads, so each gets its part of what is left.
  const double part = (1 - stop.share_used()) / static_cast<double>(std::min(size_, count));
  std::vector<std::optional<Stop>> cutoffs(size_);
  const double cpu_before = time_.cpu_seconds;
  run(count, [&](std::size_t task, std::size_t member) {
    if (!cutoffs[member]) cutoffs[member] = stop.is_cpu_time() ? stop.from_now(part) : stop;
    work(task, member, *cutoffs[member]);
  });
  stop.count_cpu_seconds(time_.cpu_seconds - cpu_before);
}

void Crew::help(std::size_t member, std::size_t batches_seen) {
  std::unique_lock lock(mutex_);
  for (;; ++batches_seen) {
    changed_.wait(lock, [&] { return is_dismissed_ || batches_ > batches_seen; });
    if (is_dismissed_) return;
    lock.unlock();
    const Stop working;
    const double cpu_start = thread_cpu_seconds();
    take_tasks(member);
    lock.lock();
    time_.cpu_seconds += thread_cpu_seconds() - cpu_start;
    time_.busy_seconds += working.elapsed();
    if (--busy_helpers_ == 0) changed_.notify_all();
  }
}

void Crew::take_tasks(std::size_t member) {
  for (std::size_t task = next_task_++; task < errors_.size(); task = next_task_++) {
    try {
      (*work_)(task, member);
    } catch (...) {
      errors_[task] = std::current_exception();
    }
  }
}

}  // namespace clrip
