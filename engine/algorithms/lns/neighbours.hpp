#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/distances.hpp"

namespace clrip::lns {

/// Each retailer's nearest retailers, itself first. A list is made on first use, so that a large
/// instance's set-up cannot overrun a time limit. Threads may share it.
class Neighbours {
 public:
  Neighbours(std::size_t retailers, const Distances& distances);

  [[nodiscard]] std::span<const SiteIndex> of(std::size_t retailer) const {
    std::call_once(is_listed_[retailer], [&] { list(retailer); });
    return {&lists_[retailer * width_], width_};
  }

 private:
  void list(std::size_t retailer) const;

  const Distances& distances_;
  std::size_t width_;
  std::vector<std::size_t> everyone_;
  mutable std::vector<SiteIndex> lists_;
  mutable std::vector<std::once_flag> is_listed_;
};

}  // namespace clrip::lns
