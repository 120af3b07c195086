#include "engine/algorithms/eea/selection.hpp"

#include <algorithm>
#include <array>

#include "engine/support/simd.hpp"

namespace clrip::eea {
namespace {

// A member's rank is the number that beat it. Counting has no branch to mispredict, so at these
// sizes it is quicker than sorting.

template <std::size_t size>
void rank_unrolled(const double* costs, std::uint32_t* by_rank) {
  std::array<std::uint32_t, size> ranks{};
#pragma GCC unroll 16
  for (std::size_t i = 0; i < size; ++i) {
#pragma GCC unroll 16
    for (std::size_t j = 0; j < i; ++j) {
      const std::uint32_t later_wins = costs[i] < costs[j] ? 1 : 0;
      ranks[j] += later_wins;
      ranks[i] += 1 - later_wins;
    }
  }
  for (std::uint32_t i = 0; i < size; ++i) by_rank[ranks[i]] = i;
}

/// Ranks eight members at a time, one in each vector lane, by comparing every cost with all eight.
/// An earlier member wins a tie. So members before the group count with <=, the rest count with <,
/// and the last loop settles ties inside the group. The counts are doubles so that they have the
/// same lanes as the costs.
void rank_in_lanes(std::span<const double> costs, std::uint32_t* by_rank) {
  constexpr std::size_t lanes = 8;
  vectorised([=] {
    for (std::size_t start = 0; start < costs.size(); start += lanes) {
      const std::size_t end = std::min(start + lanes, costs.size());
      std::array<double, lanes> own{};
      std::array<double, lanes> ranks{};
      for (std::size_t lane = 0; lane < lanes; ++lane)
        own[lane] = costs[std::min(start + lane, end - 1)];
      for (const double earlier : costs.first(start)) {
#pragma omp simd
        for (std::size_t lane = 0; lane < lanes; ++lane)
          ranks[lane] += earlier <= own[lane] ? 1.0 : 0.0;
      }
      for (const double other : costs.subspan(start)) {
#pragma omp simd
        for (std::size_t lane = 0; lane < lanes; ++lane)
          ranks[lane] += other < own[lane] ? 1.0 : 0.0;
      }
      for (std::size_t lane = 0; lane < end - start; ++lane) {
        auto rank = static_cast<std::uint32_t>(ranks[lane]);
        for (std::size_t before = 0; before < lane; ++before)
          rank += own[before] == own[lane] ? 1U : 0U;
        by_rank[rank] = static_cast<std::uint32_t>(start + lane);
      }
    }
  });
}

}  // namespace

void RankSelection::rank(std::span<const double> costs) {
  members_ = static_cast<std::uint32_t>(costs.size());
  if (members_ == 9) {  // The default neighbourhood.
    rank_unrolled<9>(costs.data(), by_rank_.data());
  } else {
    rank_in_lanes(costs, by_rank_.data());
  }
}

}  // namespace clrip::eea
