#pragma once

// How EEA represents and stores genomes.

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "clrip/operators.hpp"
#include "clrip/solution.hpp"

namespace clrip::eea {

/// Which half of a solution a genome is: `l` holds each retailer's depot, and `r` its rank in the
/// visiting order (3.4).
enum class Half { l, r };

template <Half half>
auto& pick(auto& for_l, auto& for_r) {
  if constexpr (half == Half::l) {
    return for_l;
  } else {
    return for_r;
  }
}

/// Gives each retailer in turn a random depot that is already open or still affordable (3.3).
void draw_depots(const Instance& instance, WritableGenes depots, Random& random);
void draw_ranks(WritableGenes ranks, Random& random);

/// The positions from `first` up to but not including `second`.
using Cuts = std::pair<std::size_t, std::size_t>;

/// Two different cuts from 1 .. length - 1 (3.5). Needs three genes or more.
inline Cuts draw_cuts(std::size_t length, Random& random) {
  const auto [first, second] = random.two_below(length - 1);
  return {first + 1, second + 1};
}

/// Needs genomes of one length. The library makes this `equal` a `memcmp`, but not that of ranges.
inline bool is_same(Genes first, Genes second) {
  return std::equal(first.begin(), first.end(), second.begin());
}

/// Turns ranks into the visiting order, and back. It reads eight genes before it writes any: a
/// processor that does not let loads pass earlier stores would otherwise wait at each.
inline void invert(Genes permutation, WritableGenes inverse) {
  std::size_t i = 0;
  for (std::array<std::size_t, 8> places; i + places.size() <= permutation.size();) {
    for (std::size_t j = 0; j < places.size(); ++j) places[j] = permutation[i + j];
    for (const std::size_t place : places) inverse[place] = static_cast<SiteIndex>(i++);
  }
  for (; i < permutation.size(); ++i) inverse[permutation[i]] = static_cast<SiteIndex>(i);
}

/// Given the inverse of `before`, makes it that of `after`. It is quicker than `invert` where few
/// genes differ. Returns whether any does.
inline bool update_inverse(Genes before, Genes after, WritableGenes inverse) {
  constexpr std::size_t stride = 8;
  bool differs = false;
  std::size_t start = 0;
  for (; start + stride <= after.size(); start += stride) {
    if (std::memcmp(&before[start], &after[start], stride * sizeof(SiteIndex)) == 0) continue;
    differs = true;
    std::array<std::size_t, stride> places;
    for (std::size_t i = 0; i < stride; ++i) places[i] = after[start + i];
    for (std::size_t i = 0; i < stride; ++i) inverse[places[i]] = static_cast<SiteIndex>(start + i);
  }
  for (std::size_t i = start; i < after.size(); ++i) {
    differs |= before[i] != after[i];
    inverse[after[i]] = static_cast<SiteIndex>(i);
  }
  return differs;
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

/// Names a genome of a pool. An empty cell holds `none`.
enum class GenomeId : std::uint16_t { none = 0xffff };

inline std::size_t index_of(GenomeId id) {
  return static_cast<std::size_t>(id);
}

/// A fixed amount of storage for genomes of one length. A genome never changes once it is kept, so
/// cells can share it by id, and equal ids mean equal genes. The pool counts no references: when
/// room runs low, its owner passes the ids still in use to `free_all_but`.
class GenomePool {
 public:
  GenomePool(std::size_t capacity, std::size_t length)
      : length_(length), genes_(capacity * length), in_use_(capacity) {
    assert(capacity <= index_of(GenomeId::none));
    free_.reserve(capacity);
    free_all_but({});
  }

  [[nodiscard]] std::size_t room() const { return free_.size(); }

  [[nodiscard]] Genes operator[](GenomeId id) const {
    assert(index_of(id) < in_use_.size());
    return {&genes_[index_of(id) * length_], length_};
  }

  /// Space in which to write the next genome; needs `room() > 0`. `keep_draft` gives the genome an
  /// id. Without that call, the next draft overwrites it.
  WritableGenes draft() {
    assert(room() > 0);
    return {&genes_[index_of(free_.back()) * length_], length_};
  }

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
        if (id != GenomeId::none) in_use_[index_of(id)] = 1;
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
