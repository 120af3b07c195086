#pragma once

#include <array>
#include <memory>
#include <vector>

#include "engine/eea/genomes.hpp"

namespace clrip::eea {

/// Each depot's retailers in visiting order. Sorting them out first lets a decoder keep its
/// growing route in registers.
class DepotSequences {
 public:
  explicit DepotSequences(const Instance& instance)
      : length_(instance.retailers.size()),
        ends_(instance.depots.size()),
        places_(length_),
        stops_(new SiteIndex[length_ * ends_.size()]) {}  // Uninitialised: most is never touched.

  /// Four at a time, reading before writing: a processor that may not let loads pass earlier
  /// stores would otherwise wait for each store's address.
  void sort_out(Genes depots, Genes order) {
    for (std::size_t depot = 0; depot < ends_.size(); ++depot) {
      ends_[depot] = static_cast<std::uint32_t>(depot * length_);
    }
    const std::size_t in_fours = length_ - length_ % 4;
    for (std::size_t i = 0; i < in_fours; i += 4) {
      const std::array homes = {depots[order[i]], depots[order[i + 1]], depots[order[i + 2]],
                                depots[order[i + 3]]};
      for (std::size_t j = 0; j < 4; ++j) places_[i + j] = ends_[homes[j]]++;
    }
    for (std::size_t i = 0; i < in_fours; i += 4) {
      const std::array places = {places_[i], places_[i + 1], places_[i + 2], places_[i + 3]};
      const std::array stops = {order[i], order[i + 1], order[i + 2], order[i + 3]};
      for (std::size_t j = 0; j < 4; ++j) stops_[places[j]] = stops[j];
    }
    for (const SiteIndex stop : order.subspan(in_fours)) stops_[ends_[depots[stop]]++] = stop;
  }

  [[nodiscard]] Genes of(std::size_t depot) const {
    return {stops_.get() + depot * length_, stops_.get() + ends_[depot]};
  }

 private:
  std::size_t length_;

  std::vector<std::uint32_t> ends_;
  std::vector<std::uint32_t> places_;
  std::unique_ptr<SiteIndex[]> stops_;
};

}  // namespace clrip::eea
