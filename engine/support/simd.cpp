#include "engine/support/simd.hpp"

#include <algorithm>
#include <cstdlib>

#include "engine/support/names.hpp"

namespace clrip {
namespace {

Simd supported() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("popcnt")) return Simd::baseline;
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi2")) {
    return Simd::avx512;
  }
  if (__builtin_cpu_supports("avx2")) return Simd::avx2;
#endif
  return Simd::baseline;
}

Simd allowed() {
  const char* const setting = std::getenv("CLRIP_SIMD");
  constexpr Names<Simd, 3> names{{"baseline", "avx2", "avx512"}};
  return names.find(setting == nullptr ? "" : setting).value_or(Simd::avx512);
}

}  // namespace

Simd best_simd() {
  static const Simd best = std::min(supported(), allowed());
  return best;
}

}  // namespace clrip
