#include "engine/model/plane_scan.hpp"

#include <algorithm>
#include <stdexcept>

#include "engine/support/simd.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace clrip {

bool has_slow_distances(const Instance& instance) {
  return !instance.distances && instance.model.metric == Metric::great_circle;
}

std::optional<PlaneScan> PlaneScan::of(const Instance& instance, const Distances& distances) {
  constexpr std::size_t most_sites_for_a_matrix = 400;
  const std::size_t nodes = instance.retailers.size() + instance.depots.size();
  if (best_simd() < Simd::avx2 || instance.distances || has_slow_distances(instance) ||
      nodes <= most_sites_for_a_matrix)
    return std::nullopt;
  std::vector<Point> points(nodes);
  for (std::size_t node = 0; node < nodes; ++node) points[node] = distances.position(node);
  return PlaneScan(instance.model.metric, std::move(points));
}

#ifdef __x86_64__
namespace {

/// As `plane_distance`.
CLRIP_AVX2_INLINE __m256d roots_of(Metric metric, __m256d squares) {
  if (metric == Metric::euclidean) return _mm256_sqrt_pd(squares);
  if (metric == Metric::euclidean_round) return _mm256_floor_pd(_mm256_sqrt_pd(squares) + 0.5);
  return _mm256_ceil_pd(
      _mm256_sqrt_pd((metric == Metric::euclidean_x100_ceil ? 1e4 : 1) * squares));
}

/// Each lane keeps the best of every fourth position. Lanes past the end repeat the last visit.
CLRIP_AVX2 std::pair<std::size_t, double> scan_by_fours(Metric metric, const Point* points,
                                                        Point stop, std::span<const Visit> visits,
                                                        std::size_t overlooked) {
  const std::size_t last = visits.size() - 1;
  const __m256d here = _mm256_setr_pd(stop.x, stop.y, stop.x, stop.y);
  const __m256d last_position = _mm256_set1_pd(static_cast<double>(last));
  const __m256d blind_position = _mm256_set1_pd(static_cast<double>(static_cast<int>(overlooked)));
  __m256d positions = _mm256_setr_pd(0, 1, 2, 3);
  __m256d best_positions = _mm256_setzero_pd();
  __m256d least = _mm256_set1_pd(unlimited);
  __m256d carried = _mm256_set1_pd(plane_distance(metric, stop, points[visits[last].node]));
  for (std::size_t i = 0; i <= last; i += 4, positions += 4) {
    const Visit& first = visits[i];
    const Visit& second = visits[std::min(i + 1, last)];
    const Visit& third = visits[std::min(i + 2, last)];
    const Visit& fourth = visits[std::min(i + 3, last)];
    const __m256d even = here - _mm256_loadu2_m128d(&points[third.node].x, &points[first.node].x);
    const __m256d odd = here - _mm256_loadu2_m128d(&points[fourth.node].x, &points[second.node].x);
    const __m256d to_next = roots_of(metric, _mm256_hadd_pd(even * even, odd * odd));

    const __m256d rotated = _mm256_permute4x64_pd(to_next, _MM_SHUFFLE(2, 1, 0, 3));
    const __m256d from_previous = _mm256_blend_pd(rotated, carried, 1);
    carried = rotated;
    const __m256d detours =
        from_previous + to_next - _mm256_setr_pd(first.leg, second.leg, third.leg, fourth.leg);
    const __m256d is_seen = _mm256_and_pd(_mm256_cmp_pd(positions, last_position, _CMP_LE_OQ),
                                          _mm256_cmp_pd(positions, blind_position, _CMP_NEQ_OQ));
    const __m256d is_better = _mm256_and_pd(is_seen, _mm256_cmp_pd(detours, least, _CMP_LT_OQ));
    least = _mm256_blendv_pd(least, detours, is_better);
    best_positions = _mm256_blendv_pd(best_positions, positions, is_better);
  }

  const double detour = std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
  const __m256d tied = _mm256_blendv_pd(last_position, best_positions,
                                        _mm256_cmp_pd(least, _mm256_set1_pd(detour), _CMP_EQ_OQ));
  const double position = std::min(std::min(tied[0], tied[1]), std::min(tied[2], tied[3]));
  return {static_cast<std::size_t>(static_cast<int>(position)), detour};
}

}  // namespace
#endif

std::pair<std::size_t, double> PlaneScan::best_place(
    [[maybe_unused]] SiteIndex stop, [[maybe_unused]] std::span<const Visit> visits,
    [[maybe_unused]] std::size_t overlooked) const {
#ifdef __x86_64__
  return scan_by_fours(metric_, points_.data(), points_[stop], visits, overlooked);
#else
  throw std::logic_error("a PlaneScan needs AVX2");
#endif
}

}  // namespace clrip
