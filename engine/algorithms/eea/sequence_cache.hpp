#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <memory>
#include <vector>

#include "engine/algorithms/eea/depot_sequences.hpp"

namespace clrip::eea {

/// Remembers the costs of recent depot sequences. A mutation changes the sequences of at most two
/// depots, so most sequences of a new pair have been priced before. A hit compares every gene, so a
/// hash collision cannot give a wrong cost.
///
/// It works on whole blocks of genes. So the sequences must come from DepotSequences, which puts
/// zeros after each, and must not be empty.
class SequenceCache {
 public:
  /// More slots keep a sequence until its neighbourhood's next visit, but must fit the processor's
  /// cache.
  explicit SequenceCache(std::size_t retailers)
      : slot_bits_(retailers <= 256 ? 10U : 9U),
        entries_(std::size_t{1} << slot_bits_),
        heads_(entries_.size()),
        tail_room_(retailers - std::min(retailers, block_genes)),
        tails_(new SiteIndex[entries_.size() * tail_room_]) {}

  /// Where the cost of these stops at this depot is kept.
  [[nodiscard]] std::uint32_t slot_of(SiteIndex depot, Genes stops) const {
    std::uint64_t hash = (depot + digest(stops.data())) * mixer;
    for (std::size_t done = block_genes; done < stops.size(); done += block_genes)
      hash = (hash + digest(stops.data() + done)) * mixer;
    return static_cast<std::uint32_t>(hash >> (64U - slot_bits_));
  }

  /// For a sequence of one block, as most are, no branch depends on the answer.
  [[nodiscard]] bool holds(std::size_t slot, SiteIndex depot, Genes stops) const {
    const Entry& entry = entries_[slot];
    const std::uint64_t difference =
        (entry.depot ^ depot) | (entry.length ^ stops.size()) | compare(stops.data(), heads_[slot]);
    if (stops.size() <= block_genes) [[likely]]
      return difference == 0;
    return difference == 0 && is_same(stops.subspan(block_genes),
                                      {&tails_[slot * tail_room_], stops.size() - block_genes});
  }

  [[nodiscard]] double cost_in(std::size_t slot) const { return entries_[slot].cost; }

  /// Replaces whatever was in the slot.
  void store(std::size_t slot, SiteIndex depot, Genes stops, double cost) {
    entries_[slot] = {depot, static_cast<std::uint32_t>(stops.size()), cost};
    std::memcpy(&heads_[slot], stops.data(), sizeof(Block));
    if (stops.size() > block_genes)
      std::ranges::copy(stops.subspan(block_genes), &tails_[slot * tail_room_]);
  }

 private:
  static constexpr std::size_t block_genes = DepotSequences::spare_room;
  /// About 2^64 over the golden ratio. Multiplying by it mixes a number into the top bits.
  static constexpr std::uint64_t mixer = 0x9e3779b97f4a7c15;

  /// Eight genes in a vector, which every 64-bit processor has.
  using Row [[gnu::vector_size(16)]] = SiteIndex;
  static constexpr std::size_t row_genes = sizeof(Row) / sizeof(SiteIndex);

  struct Entry {
    std::uint32_t depot = 0;
    std::uint32_t length = 0;
    double cost = 0;
  };

  struct alignas(64) Block {
    std::array<SiteIndex, block_genes> genes;
  };

  static Row row_at(const SiteIndex* genes) {
    Row row;
    std::memcpy(&row, genes, sizeof row);
    return row;
  }

  /// Sums of a block's genes, with a random odd weight for each place.
  static std::uint64_t digest(const SiteIndex* genes) {
    static constexpr auto weights = [] {
      std::array<SiteIndex, block_genes> odd{};
      for (std::size_t i = 0; i < block_genes; ++i)
        odd[i] = static_cast<SiteIndex>(scrambled(i + 1) | 1U);
      return odd;
    }();
    Row sums{};
    for (std::size_t i = 0; i < block_genes; i += row_genes)
      sums += row_at(genes + i) * row_at(&weights[i]);
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(sums);
    return halves[0] + halves[1];
  }

  /// Zero if the genes are the same.
  static std::uint64_t compare(const SiteIndex* genes, const Block& kept) {
    Row difference{};
    for (std::size_t i = 0; i < block_genes; i += row_genes)
      difference |= row_at(genes + i) ^ row_at(&kept.genes[i]);
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(difference);
    return halves[0] | halves[1];
  }

  unsigned slot_bits_;
  std::vector<Entry> entries_;
  std::vector<Block> heads_;  ///< Each slot's first block of genes.
  std::size_t tail_room_;
  std::unique_ptr<SiteIndex[]> tails_;  ///< The rest. Uninitialised: most is never touched.
};

}  // namespace clrip::eea
