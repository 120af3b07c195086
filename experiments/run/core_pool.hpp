#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <vector>

namespace clrip {

/// The cores that the runner may hand out. Runs get them in the order in which they ask, so a run
/// that needs several is not passed for ever by runs that need one.
class CorePool {
 public:
  /// With `cpus`, one for each core, a thread is pinned to the cores that it holds.
  CorePool(std::size_t cores, const std::vector<int>& cpus);

  /// Cores that the calling thread holds until the end of the scope.
  class Lease {
   public:
    /// Waits until they are free. `cores` must not be more than the pool has.
    Lease(CorePool& pool, std::size_t cores);
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    ~Lease();

   private:
    CorePool& pool_;
    std::vector<int> held_;
  };

 private:
  std::size_t cores_;
  bool pins_;
  std::vector<int> unpinned_;  ///< The CPUs to which a thread goes back.
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<int> free_;
  std::size_t tickets_given_ = 0;
  std::size_t tickets_served_ = 0;
};

}  // namespace clrip
