#pragma once

namespace clrip {

/// Whether the processor has AVX2, and CLRIP_SIMD=baseline does not forbid it.
bool uses_avx2();

#ifdef __x86_64__
template <class Kernel>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Kernel& kernel) {
  kernel();
}
#endif

/// Runs the kernel as compiled for the best instruction set at hand. To give the same bits on
/// each, a kernel must not add floating-point values across lanes, unless the sums are exact.
template <class Kernel>
void vectorised(const Kernel& kernel) {
#ifdef __x86_64__
  if (uses_avx2()) return run_with_avx2(kernel);
#endif
  kernel();
}

}  // namespace clrip
