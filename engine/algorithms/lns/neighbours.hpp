#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/distances.hpp"
#include "engine/model/nearest.hpp"

namespace clrip::lns {

/// Each retailer's nearest retailers, itself first. A list is made on first use, so that a large
/// instance's set-up cannot overrun a time limit. Threads may share it.
class Neighbours {
 public:
  Neighbours(const Instance& instance, const Distances& distances);

  [[nodiscard]] std::span<const SiteIndex> of(std::size_t retailer) const {
    std::call_once(is_listed_[retailer], [&] {
      nearest_.find(retailer, {&lists_[retailer * width_], width_});
    });
    return {&lists_[retailer * width_], width_};
  }

 private:
  NearestRetailers nearest_;
  std::size_t width_;
  mutable std::vector<SiteIndex> lists_;
  mutable std::vector<std::once_flag> is_listed_;
};

}  // namespace clrip::lns
