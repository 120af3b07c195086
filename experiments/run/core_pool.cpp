#include "experiments/run/core_pool.hpp"

#include "engine/support/ensure.hpp"
#include "system/cores.hpp"

namespace clrip {

CorePool::CorePool(std::size_t cores, const std::vector<int>& cpus)
    : cores_(cores), pins_(!cpus.empty()), unpinned_(allowed_cpus()), free_(cpus) {
  free_.resize(cores);
}

CorePool::Lease::Lease(CorePool& pool, std::size_t cores) : pool_(pool) {
  ensure(cores <= pool.cores_, "a run asks for no more cores than the pool has");
  {
    std::unique_lock lock(pool.mutex_);
    const std::size_t ticket = pool.tickets_given_++;
    pool.changed_.wait(
        lock, [&] { return ticket == pool.tickets_served_ && pool.free_.size() >= cores; });
    ++pool.tickets_served_;
    held_.assign(pool.free_.end() - static_cast<std::ptrdiff_t>(cores), pool.free_.end());
    pool.free_.resize(pool.free_.size() - cores);
  }
  pool.changed_.notify_all();
  if (pool.pins_) bind_to(held_);
}

CorePool::Lease::~Lease() {
  if (pool_.pins_) bind_to(pool_.unpinned_);
  {
    const std::lock_guard lock(pool_.mutex_);
    pool_.free_.insert(pool_.free_.end(), held_.begin(), held_.end());
  }
  pool_.changed_.notify_all();
}

}  // namespace clrip
