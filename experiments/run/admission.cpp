#include "experiments/run/admission.hpp"

#include <fmt/format.h>

#include "engine/support/ensure.hpp"
#include "engine/support/text.hpp"
#include "system/shortage.hpp"

namespace clrip {

void Admission::run(const std::function<std::string()>& work) {
  for (int tries_alone = 0;;) {
    std::unique_lock lock(mutex_);
    has_room_.wait(lock, [this] { return running_ < allowed_; });
    const bool is_first = running_++ == 0;
    const std::size_t entry = ++entries_;
    lock.unlock();
    std::string lacked;
    std::exception_ptr thrown;
    try {
      lacked = work();
    } catch (const Shortage& shortage) {
      lacked = shortage.what();
      thrown = std::current_exception();
    } catch (...) {
      thrown = std::current_exception();
    }
    lock.lock();
    const bool was_alone = is_first && entries_ == entry;
    ensure(running_ > 0, "a run that leaves was admitted");
    const std::size_t others = --running_;
    if (!lacked.empty() && !was_alone) {
      allowed_ = std::min(allowed_, std::max<std::size_t>(others, 1));
      cause_ = lacked;
    }
    lock.unlock();
    has_room_.notify_one();
    if (lacked.empty() || (was_alone && ++tries_alone == 2)) {
      if (thrown) std::rethrow_exception(thrown);
      return;
    }
    free_idle_(was_alone);
  }
}

void Admission::lower_to(std::size_t runs, const std::string& cause) {
  const std::lock_guard lock(mutex_);
  allowed_ = runs;
  cause_ = cause;
}

std::string Admission::report() const {
  const std::lock_guard lock(mutex_);
  if (cause_.empty()) return "";
  return fmt::format("Went on with {} at a time: {}.", counted(allowed_, "run"), cause_);
}

}  // namespace clrip
