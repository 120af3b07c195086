#pragma once

// The AVX-512 intrinsics that the sieve uses, lane by lane as Intel's guide defines them. SIMDe
// lacks three of them in Debian 12, and qemu has none.

#include <array>
#include <cstdint>
#include <cstring>

// A library's header may have brought in the real intrinsics, and these two can be macros there.
#undef _mm512_mask_blend_epi16
#undef _mm512_mask_cmpeq_epi16_mask

namespace clrip::eea {

using __m512i = std::array<std::uint16_t, 32>;
using __mmask32 = std::uint32_t;

inline __m512i each_lane(auto value_of) {
  __m512i result{};
  for (std::size_t lane = 0; lane < result.size(); ++lane) result[lane] = value_of(lane);
  return result;
}

inline __mmask32 lanes_where(auto holds) {
  __mmask32 mask = 0;
  for (std::size_t lane = 0; lane < 32; ++lane) mask |= holds(lane) ? 1U << lane : 0;
  return mask;
}

inline bool has_lane(__mmask32 mask, std::size_t lane) {
  return (mask >> lane & 1U) != 0;
}

inline __m512i _mm512_set1_epi16(short value) {
  return each_lane([&](std::size_t) { return static_cast<std::uint16_t>(value); });
}

inline __m512i _mm512_maskz_loadu_epi16(__mmask32 mask, const std::uint16_t* from) {
  return each_lane([&](std::size_t i) { return has_lane(mask, i) ? from[i] : std::uint16_t{0}; });
}

inline void _mm512_storeu_si512(void* to, const __m512i& values) {
  std::memcpy(to, values.data(), sizeof values);
}

inline __m512i _mm512_permutex2var_epi16(const __m512i& low, const __m512i& index,
                                         const __m512i& high) {
  return each_lane(
      [&](std::size_t i) { return ((index[i] & 32U) != 0 ? high : low)[index[i] & 31U]; });
}

inline __m512i _mm512_mask_blend_epi16(__mmask32 mask, const __m512i& off, const __m512i& on) {
  return each_lane([&](std::size_t i) { return has_lane(mask, i) ? on[i] : off[i]; });
}

inline __mmask32 _mm512_test_epi16_mask(const __m512i& first, const __m512i& second) {
  return lanes_where([&](std::size_t i) { return (first[i] & second[i]) != 0; });
}

inline __mmask32 _mm512_mask_cmpeq_epi16_mask(__mmask32 mask, const __m512i& first,
                                              const __m512i& second) {
  return mask & lanes_where([&](std::size_t i) { return first[i] == second[i]; });
}

inline __m512i _mm512_mask_compress_epi16(__m512i rest, __mmask32 mask, const __m512i& values) {
  std::size_t count = 0;
  for (std::size_t lane = 0; lane < values.size(); ++lane) {
    if (has_lane(mask, lane)) rest[count++] = values[lane];
  }
  return rest;
}

}  // namespace clrip::eea
