#include "engine/algorithms/eea/depot_sequences.hpp"

#include <algorithm>
#include <array>

#ifdef __x86_64__
#include <immintrin.h>
#define CLRIP_SIEVE_ATTRIBUTES [[gnu::target("avx512bw,avx512vbmi2,popcnt")]]
#include "engine/algorithms/eea/sieve.hpp"
#endif

namespace clrip::eea {

/// Appends each stop to its depot's sequence, as one deals cards. The first pass finds where each
/// stop goes, and the second puts it there. Both read four values before they write any: a
/// processor that does not let loads pass earlier stores would otherwise wait for the address of
/// each store.
Genes DepotSequences::deal(Genes depots, Genes order) {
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
  return list_open();
}

Genes DepotSequences::list_open() {
  std::size_t count = 0;
  for (std::size_t depot = 0; depot < open_.size(); ++depot) {
    open_[count] = static_cast<SiteIndex>(depot);
    count += static_cast<std::size_t>(!of(depot).empty());
  }
  const Genes open = {open_.data(), count};
  for (const SiteIndex depot : open) std::fill_n(&stops_[ends_[depot]], spare_room, 0);
  return open;
}

#ifdef __x86_64__
/// The sieve's time grows with the depots; with more than these, dealing is quicker.
constexpr std::size_t max_sieved_depots = 50;

Genes DepotSequences::sieve(Genes depots, Genes order) {
  sieve_by_depot(depots, order, stops_.get(), stride_, ends_);
  return list_open();
}

/// Likewise where the genes do not fit in the registers.
constexpr std::size_t max_depots_of_long_sieve = 16;

Genes DepotSequences::sieve_long(Genes depots, Genes order) {
  SiteIndex* const homes = homes_.data();
  for (std::size_t i = 0; i < order.size(); ++i) homes[i] = depots[order[i]];
  sieve_in_passes(homes, order, stops_.get(), stride_, ends_);
  return list_open();
}
#endif

DepotSequences::DepotSequences(const Instance& instance, [[maybe_unused]] Simd simd)
    : stride_(instance.retailers.size() + spare_room),
      ends_(instance.depots.size()),
      places_(instance.retailers.size()),
      open_(instance.depots.size()),
      stops_(new SiteIndex[stride_ * ends_.size()]) {  // Uninitialised: most is never touched.
#ifdef __x86_64__
  if (simd == Simd::avx512 && instance.retailers.size() <= sieve_registers * sieve_lanes &&
      instance.depots.size() <= max_sieved_depots) {
    method_ = &DepotSequences::sieve;
  } else if (simd == Simd::avx512 && instance.depots.size() <= max_depots_of_long_sieve) {
    method_ = &DepotSequences::sieve_long;
    homes_.assign(stride_, static_cast<SiteIndex>(instance.depots.size()));
  } else if (simd >= Simd::avx2 && instance.retailers.size() <= most_packed_retailers &&
             instance.depots.size() <= most_packed_depots) {
    method_ = packing_for(instance.retailers.size());
  }
#endif
}

}  // namespace clrip::eea
