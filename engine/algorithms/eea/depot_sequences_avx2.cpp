// DepotSequences' kernel for AVX2.

#ifdef __x86_64__
#include <immintrin.h>

#include <array>
#include <bit>
#include <utility>

#include "engine/algorithms/eea/depot_sequences.hpp"

namespace clrip::eea {
namespace {

/// For each set of eight marks, the byte shuffle that moves the marked genes to the front.
alignas(16) constexpr std::array<std::array<std::uint8_t, 16>, 256> gene_shuffles = [] {
  std::array<std::array<std::uint8_t, 16>, 256> shuffles{};
  for (unsigned marks = 0; marks < 256; ++marks) {
    for (unsigned byte = 0, taken = 0; byte < 16; ++byte) {
      if ((marks >> (byte / 2) & 1U) != 0)
        shuffles[marks][taken++] = static_cast<std::uint8_t>(byte);
    }
  }
  return shuffles;
}();

CLRIP_AVX2_INLINE __m128i load_half(const void* from) {
  return _mm_loadu_si128(static_cast<const __m128i*>(from));
}

/// The genes from `16 * group` on. The last of the `groups` is filled up with the last gene.
CLRIP_AVX2_INLINE __m256i genes_of_group(Genes genes, std::size_t group, std::size_t groups) {
  if (group >= groups) return _mm256_setzero_si256();
  const void* const first = genes.data() + 16 * group;
  if (group + 1 < groups) return _mm256_loadu_si256(static_cast<const __m256i*>(first));
  const __m256i is_whole_word =
      _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(genes.size() / 2 - 8 * group)),
                         _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
  return _mm256_blendv_epi8(_mm256_set1_epi16(static_cast<short>(genes.back())),
                            _mm256_maskload_epi32(static_cast<const int*>(first), is_whole_word),
                            is_whole_word);
}

CLRIP_AVX2_INLINE __m256i narrowed(__m256i first_sixteen, __m256i second_sixteen) {
  return _mm256_permute4x64_epi64(_mm256_packus_epi16(first_sixteen, second_sixteen),
                                  0b11'01'10'00);
}

/// A bit for each depot that occurs.
template <std::size_t groups>
CLRIP_AVX2_INLINE std::uint32_t set_of(Genes depots) {
  const __m256i one = _mm256_set1_epi32(1);
  __m256i bits = _mm256_setzero_si256();
#pragma GCC unroll 8
  for (std::size_t group = 0; group < groups; ++group) {
    const __m256i two_a_word = genes_of_group(depots, group, groups);
    bits |= _mm256_sllv_epi32(one, two_a_word & _mm256_set1_epi32(0xffff)) |
            _mm256_sllv_epi32(one, _mm256_srli_epi32(two_a_word, 16));
  }
  const __m128i halves = _mm256_castsi256_si128(bits) | _mm256_extracti128_si256(bits, 1);
  const auto quarters = static_cast<std::uint64_t>(halves[0] | halves[1]);
  return static_cast<std::uint32_t>(quarters | quarters >> 32U);
}

/// Sets each byte of `homes` to the depot of the stop at that place in the order. A shuffle looks
/// up 16 entries, and gives 0 for a negative index. So each group of 16 answers for its own
/// retailers and all later ones, and an exclusive or cancels the answer of the group before.
template <std::size_t groups, std::size_t registers>
CLRIP_AVX2_INLINE void look_up_homes(Genes depots, Genes order, __m256i (&homes)[registers]) {
  __m256i indices[registers];
#pragma GCC unroll 4
  for (std::size_t i = 0; i < registers; ++i) {
    indices[i] =
        narrowed(genes_of_group(order, 2 * i, groups), genes_of_group(order, 2 * i + 1, groups));
    homes[i] = _mm256_setzero_si256();
  }
  __m256i previous = _mm256_setzero_si256();
#pragma GCC unroll 8
  for (std::size_t group = 0; group < groups; ++group) {
    const __m256i wide = genes_of_group(depots, group, groups);
    const __m256i table = _mm256_permute4x64_epi64(_mm256_packus_epi16(wide, wide), 0b10'00'10'00);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < registers; ++i) {
      homes[i] ^= _mm256_shuffle_epi8(table ^ previous, indices[i]);
      indices[i] = _mm256_subs_epi8(indices[i], _mm256_set1_epi8(16));
    }
    previous = table;
  }
}

}  // namespace

/// For each open depot, a comparison marks its stops, and shuffles pack them together, eight at a
/// time. The retailers fill `eights` such steps, the last perhaps in part.
template <std::size_t eights>
CLRIP_AVX2 Genes DepotSequences::pack(Genes depots, Genes order) {
  constexpr std::size_t groups = (eights + 1) / 2;
  constexpr std::size_t registers = (eights + 3) / 4;
  std::uint32_t open = set_of<groups>(depots);
  // Each open depot takes a pass over the stops. With more than these, dealing is quicker.
  constexpr int most_passes = 10;
  if (std::popcount(open) > most_passes) return deal(depots, order);
  __m256i homes[registers];
  look_up_homes<groups>(depots, order, homes);
  const __m256i last_group = genes_of_group(order, groups - 1, groups);
  const __m128i last_eight = eights % 2 == 0 ? _mm256_extracti128_si256(last_group, 1)
                                             : _mm256_castsi256_si128(last_group);
  const std::uint32_t in_last_register = ~0U >> (32 * registers - order.size());

  // All marks come first. A processor that does not let loads pass earlier stores would otherwise
  // start on a depot's marks only when it knows where the last depot's stops go.
  std::array<std::array<std::uint32_t, 4>, most_passes> marks;
  SiteIndex* const listed = open_.data();
  std::size_t count = 0;
  for (; open != 0; open &= open - 1, ++count) {
    listed[count] = static_cast<SiteIndex>(std::countr_zero(open));
    const __m256i home = _mm256_set1_epi8(static_cast<char>(listed[count]));
#pragma GCC unroll 4
    for (std::size_t i = 0; i < registers; ++i) {
      const int is_own = _mm256_movemask_epi8(_mm256_cmpeq_epi8(homes[i], home));
      marks[count][i] =
          static_cast<std::uint32_t>(is_own) & (i + 1 < registers ? ~0U : in_last_register);
    }
  }
  // Locals, since the store of a vector would make the compiler reload the members.
  SiteIndex* const stops = stops_.get();
  std::uint32_t* const ends = ends_.data();
  const std::size_t stride = stride_;
  for (std::size_t pass = 0; pass < count; ++pass) {
    const std::size_t depot = listed[pass];
    std::array<std::uint32_t, registers> own_marks;
    for (std::size_t i = 0; i < registers; ++i) own_marks[i] = marks[pass][i];
    std::size_t end = depot * stride;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < eights; ++i) {
      const std::uint64_t own = own_marks[i / 4] >> (8 * (i % 4)) & 0xffU;
      const __m128i eight = i + 1 < eights ? load_half(order.data() + 8 * i) : last_eight;
      _mm_storeu_si128(static_cast<__m128i*>(static_cast<void*>(stops + end)),
                       _mm_shuffle_epi8(eight, load_half(gene_shuffles[own].data())));
      end += static_cast<std::size_t>(_mm_popcnt_u64(own));
    }
    for (std::size_t i = 0; i < spare_room; i += 16)
      _mm256_storeu_si256(static_cast<__m256i*>(static_cast<void*>(stops + end + i)), __m256i{});
    ends[depot] = static_cast<std::uint32_t>(end);
  }
  return {listed, count};
}

DepotSequences::Method DepotSequences::packing_for(std::size_t retailers) {
  return [&]<std::size_t... i>(std::index_sequence<i...>) {
    return std::array{&DepotSequences::pack<i + 1>...}[(retailers - 1) / 8];
  }
  (std::make_index_sequence<most_packed_retailers / 8>());
}

}  // namespace clrip::eea
#endif
