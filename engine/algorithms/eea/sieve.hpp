#pragma once

// DepotSequences' kernels for AVX-512. Whoever includes this first declares the intrinsics and
// defines CLRIP_SIEVE_ATTRIBUTES. So a test can run them on emulated ones, on any processor.

#include <algorithm>
#include <bit>

#include "engine/algorithms/eea/depot_sequences.hpp"

namespace clrip::eea {

/// The genes in a register. The sieve stores whole registers.
inline constexpr std::size_t sieve_lanes = 32;
inline constexpr std::size_t sieve_registers = 4;
static_assert(sieve_lanes <= DepotSequences::spare_room);

/// Sorts up to 128 retailers in vector registers, with no branch on the genes. It first looks up
/// the depot of every stop. Then, for each depot, a comparison marks that depot's stops, and a
/// compress instruction packs them together in order. Depot d's sequence goes from `d * stride` up
/// to `ends[d]`.
CLRIP_SIEVE_ATTRIBUTES static void sieve_by_depot(Genes depots, Genes order, SiteIndex* sequences,
                                                  std::size_t stride,
                                                  std::span<std::uint32_t> ends) {
  __mmask32 used[sieve_registers];
  __m512i table[sieve_registers];
  __m512i stops[sieve_registers];
  for (std::size_t i = 0; i < sieve_registers; ++i) {
    const std::size_t start = std::min(i * sieve_lanes, order.size());
    const std::size_t count = std::min(sieve_lanes, order.size() - start);
    used[i] = static_cast<__mmask32>((std::uint64_t{1} << count) - 1);
    table[i] = _mm512_maskz_loadu_epi16(used[i], depots.data() + start);
    stops[i] = _mm512_maskz_loadu_epi16(used[i], order.data() + start);
  }
  // One permute instruction indexes a table of two registers, or 64 genes. So we look in both
  // halves of the table, and bit 6 of the retailer's number picks the right answer.
  __m512i homes[sieve_registers];
  for (std::size_t i = 0; i < sieve_registers; ++i) {
    homes[i] = _mm512_mask_blend_epi16(
        _mm512_test_epi16_mask(stops[i], _mm512_set1_epi16(2 * sieve_lanes)),
        _mm512_permutex2var_epi16(table[0], stops[i], table[1]),
        _mm512_permutex2var_epi16(table[2], stops[i], table[3]));
  }
  for (std::size_t depot = 0; depot < ends.size(); ++depot) {
    const __m512i home = _mm512_set1_epi16(static_cast<short>(depot));
    std::size_t end = depot * stride;
    for (std::size_t i = 0; i < sieve_registers; ++i) {
      const __mmask32 own = _mm512_mask_cmpeq_epi16_mask(used[i], homes[i], home);
      _mm512_storeu_si512(sequences + end, _mm512_mask_compress_epi16(stops[i], own, stops[i]));
      end += std::popcount(own);
    }
    ends[depot] = static_cast<std::uint32_t>(end);
  }
}

/// The same for any number of retailers. `homes` has the depot of each stop, and then a register of
/// genes that are no depot.
CLRIP_SIEVE_ATTRIBUTES static void sieve_in_passes(const SiteIndex* homes, Genes order,
                                                   SiteIndex* sequences, std::size_t stride,
                                                   std::span<std::uint32_t> ends) {
  constexpr __mmask32 all = 0xffffffff;
  const std::size_t whole = order.size() - order.size() % sieve_lanes;
  const __m512i last_stops = _mm512_maskz_loadu_epi16(
      static_cast<__mmask32>((1U << (order.size() - whole)) - 1), order.data() + whole);
  for (std::size_t depot = 0; depot < ends.size(); ++depot) {
    const __m512i home = _mm512_set1_epi16(static_cast<short>(depot));
    std::size_t end = depot * stride;
    for (std::size_t i = 0; i <= whole; i += sieve_lanes) {
      const __m512i stops =
          i < whole ? _mm512_maskz_loadu_epi16(all, order.data() + i) : last_stops;
      const __mmask32 own =
          _mm512_mask_cmpeq_epi16_mask(all, _mm512_maskz_loadu_epi16(all, homes + i), home);
      _mm512_storeu_si512(sequences + end, _mm512_mask_compress_epi16(stops, own, stops));
      end += std::popcount(own);
    }
    ends[depot] = static_cast<std::uint32_t>(end);
  }
}

}  // namespace clrip::eea
