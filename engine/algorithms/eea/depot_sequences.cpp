#include "engine/algorithms/eea/depot_sequences.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <algorithm>
#include <array>
#include <bit>

namespace clrip::eea {
namespace {

/// The number of genes in an AVX-512 register. The sieve stores whole registers, so each depot's
/// sequence is followed by this much spare room.
constexpr std::size_t lanes = 32;

}  // namespace

/// Appends each stop to its depot's sequence, as one deals cards. The first pass finds where each
/// stop goes, and the second puts it there. Both read four values before they write any: a
/// processor that does not let loads pass earlier stores would otherwise wait for the address of
/// each store.
void DepotSequences::deal(Genes depots, Genes order) {
  for (std::size_t depot = 0; depot < ends_.size(); ++depot) {
    ends_[depot] = static_cast<std::uint32_t>(depot * stride_);
  }
  const std::size_t in_fours = order.size() - order.size() % 4;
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

#ifdef __x86_64__
constexpr std::size_t sieve_registers = 4;
/// The sieve's time grows with the depots; with more than these, dealing is quicker.
constexpr std::size_t max_sieved_depots = 50;

/// Sorts up to 128 retailers in vector registers, with no branch on the genes. It first looks up
/// the depot of every stop. Then, for each depot, a comparison marks that depot's stops, and a
/// compress instruction packs them together in order.
[[gnu::target("avx512bw,avx512vbmi2,popcnt")]] void DepotSequences::sieve(Genes depots,
                                                                          Genes order) {
  __mmask32 used[sieve_registers];
  __m512i table[sieve_registers];
  __m512i stops[sieve_registers];
  for (std::size_t i = 0; i < sieve_registers; ++i) {
    const std::size_t start = std::min(i * lanes, order.size());
    const std::size_t count = std::min(lanes, order.size() - start);
    used[i] = static_cast<__mmask32>((std::uint64_t{1} << count) - 1);
    table[i] = _mm512_maskz_loadu_epi16(used[i], depots.data() + start);
    stops[i] = _mm512_maskz_loadu_epi16(used[i], order.data() + start);
  }
  // One permute instruction indexes a table of two registers, or 64 genes. So we look in both
  // halves of the table, and bit 6 of the retailer's number picks the right answer.
  __m512i homes[sieve_registers];
  for (std::size_t i = 0; i < sieve_registers; ++i) {  // A permutation looks in two registers.
    homes[i] =
        _mm512_mask_blend_epi16(_mm512_test_epi16_mask(stops[i], _mm512_set1_epi16(2 * lanes)),
                                _mm512_permutex2var_epi16(table[0], stops[i], table[1]),
                                _mm512_permutex2var_epi16(table[2], stops[i], table[3]));
  }
  // Local copies: a vector store would make the compiler reload the members.
  SiteIndex* const sequences = stops_.get();
  const std::span ends(ends_);
  const std::size_t stride = stride_;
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
#endif

DepotSequences::DepotSequences(const Instance& instance, [[maybe_unused]] Simd simd)
    : stride_(instance.retailers.size() + lanes),
      ends_(instance.depots.size()),
      places_(instance.retailers.size()),
      stops_(new SiteIndex[stride_ * ends_.size()]) {  // Uninitialised: most is never touched.
#ifdef __x86_64__
  if (simd == Simd::avx512 && instance.retailers.size() <= sieve_registers * lanes &&
      instance.depots.size() <= max_sieved_depots) {
    method_ = &DepotSequences::sieve;
  }
#endif
}

}  // namespace clrip::eea
