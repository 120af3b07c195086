// The pricers' `costs`. The vector code repeats the operations of `cost` in the same order, so it
// gives the same bits. It covers the usual route, whose Q is at its cap, and leaves others to
// `cost`.

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "clrip/pricer.hpp"
#include "engine/support/simd.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace clrip {

/// What a route's load does not say of its lead-time demand.
struct LeadTimeSpread {
  Distribution distribution = Distribution::normal;
  double width = 0;  ///< Of one retailer's, if it is uniform.
};

#ifdef __x86_64__
/// `InventoryCost::cost` for a block of routes, four at a time in the lanes of an AVX2 register.
class InventoryBatch {
 public:
  static constexpr std::size_t lanes = 4;
  static constexpr std::size_t most_routes = 64;

  /// Both take a multiple of four routes, up to `most_routes`. They return a bit for each route
  /// whose cost they have got wrong, since it is below the cap or the table lacks its piece.
  ///
  /// One pass finds the pieces, and another evaluates them. In a single loop, the chain of
  /// operations would be too long for the processor to work on several fours at once.
  template <class Load>
  CLRIP_AVX2 static std::uint64_t price(const InventoryCost& inventory, LeadTimeSpread spread,
                                        std::span<const Load> loads, const double* lengths,
                                        double* out) {
    std::array<Four, most_routes / lanes> fours;
    for (std::size_t i = 0; i < loads.size(); i += lanes)
      locate(inventory, spread, &loads[i], _mm256_loadu_pd(lengths + i), fours[i / lanes]);

    const StockTable& table = *inventory.table_;
    const std::span<const StockTable::State> states = table.states_;
    const StockTable::Piece* const pieces = table.stock_costs_.data();
    const double cycle_stock_cost = inventory.cycle_stock_cost_;
    static constexpr StockTable::Piece no_piece{};
    std::uint64_t wrong = 0;
    for (std::size_t i = 0; i < loads.size(); i += lanes) {
      const Four& four = fours[i / lanes];
      std::array<const double*, lanes> c;
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const std::size_t index = four.indices[lane];
        if (index < states.size() && states[index] == StockTable::State::fitted) [[likely]] {
          c[lane] = pieces[index].data();
        } else {
          c[lane] = no_piece.data();
          wrong |= std::uint64_t{1} << (i + lane);
        }
      }
      const __m256d square = four.x * four.x;
      const __m256d stock = two_terms(c, 0, four.x) +
                            square * (two_terms(c, 2, four.x) + square * two_terms(c, 4, four.x));
      _mm256_storeu_pd(out + i, four.trips + (cycle_stock_cost + four.holding * stock));
    }
    return wrong;
  }

  /// For a fleet: the cheapest of the types that can drive each route.
  template <class Type>
  CLRIP_AVX2 static std::uint64_t price(const std::vector<Type>& types, LeadTimeSpread spread,
                                        std::span<const FleetPricer::Load> loads,
                                        const double* lengths, double* out) {
    std::fill_n(out, loads.size(), unlimited);
    std::array<double, most_routes> own;
    std::uint64_t wrong = 0;
    for (const Type& type : types) {
      const std::uint64_t own_wrong = price(type.inventory, spread, loads, lengths, own.data());
      for (std::size_t i = 0; i < loads.size(); i += lanes) {
        const __m256d demands = column(&loads[i], &FleetPricer::Load::demand);
        const __m256d length = _mm256_loadu_pd(lengths + i);
        const __m256d least = _mm256_loadu_pd(out + i);
        const __m256d can_drive =
            _mm256_and_pd(is_at_least(_mm256_set1_pd(type.trip.room_beside(0)), demands),
                          is_at_least(_mm256_set1_pd(type.trip.reach()), length));
        const Trips trips = trips_of(type.inventory, demands, length);
        const __m256d floors = trips.costs + type.inventory.cycle_stock_cost_;
        const __m256d competes =
            _mm256_andnot_pd(_mm256_and_pd(trips.is_at_cap, is_at_least(floors, least)), can_drive);
        const __m256d lower = _mm256_min_pd(_mm256_loadu_pd(&own[i]), least);
        _mm256_storeu_pd(out + i, _mm256_blendv_pd(least, lower, competes));
        wrong |= own_wrong & static_cast<std::uint64_t>(_mm256_movemask_pd(competes)) << i;
      }
    }
    return wrong;
  }

 private:
  /// The part of the cost that needs no table.
  struct Trips {
    __m256d costs;
    __m256d odds;
    __m256d is_at_cap;
  };

  /// Four routes between the two passes.
  struct Four {
    __m256d trips;
    __m256d holding;  ///< The holding cost times the scale of the lead-time demand.
    __m256d x;        ///< How far the odds lie into their piece.
    std::array<std::size_t, lanes> indices;  ///< Of the pieces, or `StockTable::outside`.
  };

  CLRIP_AVX2_INLINE static __m256d is_at_least(__m256d values, __m256d least) {
    return _mm256_cmp_pd(values, least, _CMP_GE_OQ);
  }

  template <class Load>
  CLRIP_AVX2_INLINE static __m256d column(const Load* loads, double Load::*field) {
    return _mm256_setr_pd(loads[0].*field, loads[1].*field, loads[2].*field, loads[3].*field);
  }

  CLRIP_AVX2_INLINE static Trips trips_of(const InventoryCost& inventory, __m256d demands,
                                          __m256d lengths) {
    const __m256d travel = inventory.model_.distance_cost * lengths;
    const __m256d odds = demands * inventory.odds_per_demand_ - 1.0;
    return {(inventory.fixed_ + travel) * (demands * inventory.trips_per_demand_), odds,
            _mm256_and_pd(is_at_least((inventory.fixed_in_quantity_ + travel) * demands,
                                      _mm256_set1_pd(inventory.cap_threshold_)),
                          is_at_least(odds, _mm256_set1_pd(1)))};
  }

  template <class Load>
  CLRIP_AVX2_INLINE static void locate(const InventoryCost& inventory, LeadTimeSpread spread,
                                       const Load* loads, __m256d lengths, Four& four) {
    __m256i terms = _mm256_set1_epi64x(StandardDemand::normal);
    __m256d scales = _mm256_set1_pd(spread.width);
    if constexpr (requires { loads->retailers; }) {
      if (spread.distribution == Distribution::uniform) {
        terms = _mm256_setr_epi64x(
            static_cast<long long>(loads[0].retailers), static_cast<long long>(loads[1].retailers),
            static_cast<long long>(loads[2].retailers), static_cast<long long>(loads[3].retailers));
      }
    }
    if constexpr (requires { loads->variance; }) {
      if (spread.distribution == Distribution::normal)
        scales = _mm256_sqrt_pd(column(loads, &Load::variance));
    }
    const Trips trips = trips_of(inventory, column(loads, &Load::demand), lengths);
    constexpr auto row = static_cast<long long>(StockTable::pieces_per_row);
    const __m256i leading =
        _mm256_srli_epi64(_mm256_castpd_si256(trips.odds), StockTable::offset_bits);
    // At the cap the odds are 1 or more, so they do not lie below the table.
    const __m256i piece = leading - static_cast<long long>(StockTable::first_piece);
    const __m256i is_inside =
        _mm256_castpd_si256(trips.is_at_cap) & _mm256_cmpgt_epi64(_mm256_set1_epi64x(row), piece);
    static_assert(StockTable::outside == ~std::size_t{0});
    const __m256i indices = (terms * row + piece) | ~is_inside;
    four.trips = trips.costs;
    four.holding = inventory.model_.holding_cost * scales;
    four.x = trips.odds - _mm256_castsi256_pd(_mm256_slli_epi64(leading, StockTable::offset_bits));
    _mm256_storeu_si256(static_cast<__m256i*>(static_cast<void*>(four.indices.data())), indices);
  }

  /// c[k] + c[k + 1] * x, for each lane's own polynomial c.
  CLRIP_AVX2_INLINE static __m256d two_terms(const std::array<const double*, lanes>& c,
                                             std::size_t k, __m256d x) {
    const __m256d even = _mm256_loadu2_m128d(c[2] + k, c[0] + k);
    const __m256d odd = _mm256_loadu2_m128d(c[3] + k, c[1] + k);
    return _mm256_unpacklo_pd(even, odd) + _mm256_unpackhi_pd(even, odd) * x;
  }
};
#endif

namespace {

/// `vehicles` is the pricer's InventoryCost, or its fleet's types.
template <class Pricer>
void price_inventory_routes(const Pricer& pricer, [[maybe_unused]] const auto& vehicles,
                            [[maybe_unused]] LeadTimeSpread spread,
                            std::span<const typename Pricer::Load> loads,
                            std::span<const double> lengths, std::span<double> out) {
  assert(lengths.size() >= loads.size() && out.size() >= loads.size());
  std::size_t done = 0;
#ifdef __x86_64__
  const std::size_t in_fours =
      best_simd() >= Simd::avx2 ? loads.size() - loads.size() % InventoryBatch::lanes : 0;
  while (done < in_fours) {
    const auto block = loads.subspan(done, std::min(InventoryBatch::most_routes, in_fours - done));
    std::uint64_t wrong =
        InventoryBatch::price(vehicles, spread, block, &lengths[done], &out[done]);
    for (; wrong != 0; wrong &= wrong - 1) {
      const std::size_t i = done + static_cast<std::size_t>(std::countr_zero(wrong));
      out[i] = pricer.cost(loads[i], lengths[i]);
    }
    done += block.size();
  }
#endif
  for (std::size_t i = done; i < loads.size(); ++i) out[i] = pricer.cost(loads[i], lengths[i]);
}

}  // namespace

void DistancePricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                           std::span<double> out) const {
  assert(lengths.size() >= loads.size() && out.size() >= loads.size());
  vectorised([=, pricer = *this] {
    for (std::size_t i = 0; i < loads.size(); ++i) out[i] = pricer.cost(loads[i], lengths[i]);
  });
}

void UniformPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                          std::span<double> out) const {
  price_inventory_routes(*this, inventory_, {Distribution::uniform, width_}, loads, lengths, out);
}

void NormalPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                         std::span<double> out) const {
  price_inventory_routes(*this, inventory_, {Distribution::normal}, loads, lengths, out);
}

void FleetPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                        std::span<double> out) const {
  if (with_service(0, 1) > 0) return Fleet::costs(loads, lengths, out);
  if (types_.front().has_inventory) {
    const LeadTimeDemand& each = types_.front().each;
    price_inventory_routes(*this, types_, {each.distribution, each.max - each.min}, loads, lengths,
                           out);
    return;
  }
  assert(lengths.size() >= loads.size() && out.size() >= loads.size());
  std::ranges::fill(out.first(loads.size()), unlimited);
  for (const AnyVehicle& type : types_) {
    vectorised([=, trip = type.trip] {
      for (std::size_t i = 0; i < loads.size(); ++i) {
        const double if_in_reach =
            lengths[i] <= trip.reach() ? trip.cost({}, lengths[i]) : unlimited;
        out[i] = std::min(out[i], trip.can_carry(loads[i].demand) ? if_in_reach : unlimited);
      }
    });
  }
}

}  // namespace clrip
