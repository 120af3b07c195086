#pragma once

#include <algorithm>
#include <memory>
#include <optional>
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

  /// Where the cost of these stops at this depot is kept. `stops` must not be empty.
  static std::size_t slot_of(std::size_t depot, Genes stops) {
    return (hash_of(stops) + depot) % slots;
  }

  [[nodiscard]] std::optional<double> find(std::size_t slot, std::size_t depot, Genes stops) const {
    const Entry& entry = entries_[slot];
    const bool is_same = entry.depot == depot && entry.length == stops.size() &&
                         std::equal(stops.begin(), stops.end(), &genes_[slot * stride_]);
    return is_same ? std::optional(entry.cost) : std::nullopt;
  }

  /// Replaces whatever was in the slot.
  void store(std::size_t slot, std::size_t depot, Genes stops, double cost) {
    entries_[slot] = {static_cast<std::uint32_t>(depot), static_cast<std::uint32_t>(stops.size()),
                      cost};
    std::ranges::copy(stops, &genes_[slot * stride_]);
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
