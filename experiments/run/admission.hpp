#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <string>

namespace clrip {

/// Lets fewer runs go at once whenever the system runs short of descriptors, processes or memory.
class Admission {
 public:
  /// `free_idle` gives back what no run is using. It is told whether no run at all is going.
  explicit Admission(std::function<void(bool)> free_idle) : free_idle_(std::move(free_idle)) {}

  /// Waits for its turn, and does the work until that no longer runs short. The work throws
  /// Shortage if it cannot start, and returns what it lacked if it failed later. Where it runs
  /// short twice with nothing else going, that exception or that failure stands.
  void run(const std::function<std::string()>& work);

  void lower_to(std::size_t runs, const std::string& cause);

  /// A sentence for the user; empty if nothing ran short.
  [[nodiscard]] std::string report() const;

 private:
  std::function<void(bool)> free_idle_;
  mutable std::mutex mutex_;
  std::condition_variable has_room_;
  std::size_t allowed_ = ~std::size_t{0};
  std::size_t running_ = 0;
  std::size_t entries_ = 0;
  std::string cause_;
};

}  // namespace clrip
