#include "engine/support/simd.hpp"

#include <cstdlib>
#include <string_view>

namespace clrip {

bool uses_avx2() {
#ifdef __x86_64__
  static const bool answer = [] {
    const char* choice = std::getenv("CLRIP_SIMD");
    const bool is_forbidden = choice != nullptr && std::string_view(choice) == "baseline";
    return !is_forbidden && __builtin_cpu_supports("avx2");
  }();
  return answer;
#else
  return false;
#endif
}

}  // namespace clrip
