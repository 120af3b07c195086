#pragma once

#include <span>
#include <vector>

#include "engine/model/distances.hpp"
#include "engine/model/limits.hpp"

namespace clrip::lns {

/// Each retailer's nearest retailers, itself first. A list is made on first use, so that a large
/// instance's set-up cannot overrun a time limit.
class Neighbours {
 public:
  Neighbours(std::size_t retailers, const Distances& distances);

  std::span<const SiteIndex> of(std::size_t retailer) {
    if (is_listed_[retailer] == 0) list(retailer);
    return {&lists_[retailer * width_], width_};
  }

 private:
  void list(std::size_t retailer);

  const Distances& distances_;
  std::size_t width_;
  std::vector<SiteIndex> lists_;
  std::vector<std::uint8_t> is_listed_;
  std::vector<std::size_t> everyone_;
  std::vector<double> away_;
};

}  // namespace clrip::lns
