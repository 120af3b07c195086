#pragma once

// Lets one binary use the vector instructions of the processor that it runs on.

namespace clrip {

/// Instruction sets, each of which includes those before it. `avx512` also requires VBMI2, as on
/// Ice Lake and Zen 4, because earlier processors lower their clock to run AVX-512.
enum class Simd { baseline, avx2, avx512 };

/// The best set that the processor has, unless the environment variable CLRIP_SIMD is `baseline` or
/// `avx2` and so names a lesser one. The answer is fixed at the first call.
Simd best_simd();

#ifdef __x86_64__
/// For a function with AVX2 intrinsics, and for its small helpers. Call one only where `best_simd`
/// is `avx2` or better.
#define CLRIP_AVX2 [[gnu::target("avx2,bmi,popcnt")]]
#define CLRIP_AVX2_INLINE [[gnu::target("avx2,bmi,popcnt"), gnu::always_inline]] inline

/// `flatten` inlines the kernel here, so that it is compiled again for this function's target.
template <class Kernel>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Kernel& kernel) {
  kernel();
}

template <class Kernel>
[[gnu::target("avx512bw,avx512dq,avx512vl"), gnu::flatten]] void run_with_avx512(
    const Kernel& kernel) {
  kernel();
}
#endif

/// Runs the kernel as compiled for the best instruction set at hand. To give the same bits on
/// each, a kernel must not add floating-point values across lanes, unless the sums are exact.
template <class Kernel>
void vectorised(const Kernel& kernel) {
#ifdef __x86_64__
  if (best_simd() >= Simd::avx512) return run_with_avx512(kernel);
  if (best_simd() >= Simd::avx2) return run_with_avx2(kernel);
#endif
  kernel();
}

}  // namespace clrip
