#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "engine/algorithms/eea/genomes.hpp"

namespace clrip::eea {

std::uint64_t hash_of(Genes genes);

/// Remembers the costs of recent depot sequences. A mutation changes the sequences of at most two
/// depots, so most sequences of a new pair have been priced before. A hit compares every gene, so a
/// hash collision cannot give a wrong cost.
class SequenceCache {
 public:
  explicit SequenceCache(std::size_t retailers)
      : stride_(retailers), genes_(new SiteIndex[slots * stride_]) {}

  /// Returns the stored cost of these stops at this depot. On a miss it calls `compute()`, and
  /// stores the result over whatever was in that slot. `stops` must not be empty.
  double cost(std::size_t depot, Genes stops, auto compute) {
    const std::size_t slot = (hash_of(stops) + depot) % slots;
    Entry& entry = entries_[slot];
    SiteIndex* const genes = &genes_[slot * stride_];
    if (entry.depot != depot || entry.length != stops.size() ||
        !std::equal(stops.begin(), stops.end(), genes)) {
      entry = {static_cast<std::uint32_t>(depot), static_cast<std::uint32_t>(stops.size()),
               compute()};
      std::ranges::copy(stops, genes);
    }
    return entry.cost;
  }

 private:
  static constexpr std::size_t slots = 512;

  struct Entry {
    std::uint32_t depot = 0;
    std::uint32_t length = 0;
    double cost = 0;
  };

  std::size_t stride_;
  std::vector<Entry> entries_ = std::vector<Entry>(slots);
  std::unique_ptr<SiteIndex[]> genes_;
};

}  // namespace clrip::eea
