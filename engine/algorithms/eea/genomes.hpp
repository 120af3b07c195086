#pragma once

// How EEA represents and stores genomes.

#include <cstdint>
#include <span>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/solution.hpp"

namespace clrip::eea {

/// One gene for each retailer: its depot in `l`, its rank in the visiting order in `r` (3.4).
using Genes = std::span<const SiteIndex>;
using WritableGenes = std::span<SiteIndex>;

/// Turns ranks into the visiting order, and back.
inline void invert(Genes permutation, WritableGenes inverse) {
  for (std::size_t i = 0; i < permutation.size(); ++i) {
    inverse[permutation[i]] = static_cast<SiteIndex>(i);
  }
}

/// Writes the two genomes that visit a solution's routes one after another. Both spans need a gene
/// for every retailer.
inline void encode(const Solution& solution, WritableGenes depots, WritableGenes ranks) {
  SiteIndex rank = 0;
  for (const Route& route : solution.routes) {
    for (const std::size_t stop : route.retailers) {
      depots[stop] = static_cast<SiteIndex>(route.depot);
      ranks[stop] = rank++;
    }
  }
}

using GenomeId = std::uint16_t;
inline constexpr GenomeId no_genome = 0xffff;

/// A fixed amount of storage for genomes of one length. A genome never changes once it is kept, so
/// cells can share it by id, and equal ids mean equal genes. The pool counts no references: when
/// room runs low, its owner passes the ids still in use to `free_all_but`.
class GenomePool {
 public:
  GenomePool(std::size_t capacity, std::size_t length)
      : length_(length), genes_(capacity * length), in_use_(capacity) {
    free_.reserve(capacity);
    free_all_but({});
  }

  [[nodiscard]] std::size_t room() const { return free_.size(); }

  [[nodiscard]] Genes operator[](GenomeId id) const { return {&genes_[id * length_], length_}; }

  /// Space in which to write the next genome; needs `room() > 0`. `keep_draft` gives the genome an
  /// id. Without that call, the next draft overwrites it.
  WritableGenes draft() { return {&genes_[free_.back() * length_], length_}; }

  GenomeId keep_draft() {
    const GenomeId id = free_.back();
    free_.pop_back();
    return id;
  }

  /// Frees every id that `holders` does not list. Freed ids will name other genes, so the caller
  /// must forget whatever it cached under them.
  void free_all_but(std::initializer_list<std::span<const GenomeId>> holders) {
    for (const auto ids : holders) {
      for (const GenomeId id : ids) {
        if (id != no_genome) in_use_[id] = 1;
      }
    }
    free_.clear();
    for (std::size_t id = in_use_.size(); id-- > 0;) {
      if (in_use_[id] == 0) free_.push_back(static_cast<GenomeId>(id));
      in_use_[id] = 0;
    }
  }

 private:
  std::size_t length_;
  std::vector<SiteIndex> genes_;
  std::vector<std::uint8_t> in_use_;
  std::vector<GenomeId> free_;
};

}  // namespace clrip::eea
