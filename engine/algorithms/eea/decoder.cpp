#include "engine/algorithms/eea/decoder.hpp"

#include <utility>

namespace clrip::eea {

Decoder::Decoder(const Instance& instance)
    : sequences_(instance),
      route_costs_(instance.depots.size()),
      slots_(instance.depots.size()),
      is_missed_(slots_.size()),
      misses_(slots_.size()),
      missed_slots_(slots_.size()),
      depot_terms_(instance) {
  for (const Depot& depot : instance.depots) opening_costs_.push_back(summable(depot.opening_cost));
}

double Decoder::cost(Genes depots, Genes order, SequenceCache* cache) {
  const Genes open = sequences_.sort_out(depots, order);
  if (cache == nullptr) {
    price(sequences_, open, route_costs_);
    if (!depot_terms_.empty()) add_depot_terms(open);
  } else {
    price_misses(open, *cache);
  }
  double total = 0;
  for (const std::size_t depot : open) total += opening_costs_[depot] + route_costs_[depot];
  return total;
}

/// Takes what it can from the cache, and prices the rest together. Whether a sequence is cached
/// cannot be predicted, so no branch depends on it. Short loops let the processor work on the
/// look-ups side by side.
void Decoder::price_misses(Genes open, SequenceCache& cache) {
  for (std::size_t i = 0; i < open.size(); ++i)
    slots_[i] = cache.slot_of(open[i], sequences_.of(open[i]));
  for (std::size_t i = 0; i < open.size(); ++i) {
    is_missed_[i] = cache.holds(slots_[i], open[i], sequences_.of(open[i])) ? 0 : 1;
    route_costs_[open[i]] = cache.cost_in(slots_[i]);
  }
  std::size_t count = 0;
  for (std::size_t i = 0; i < open.size(); ++i) {
    const std::size_t place = std::exchange(count, count + is_missed_[i]);
    missed_slots_[place] = slots_[i];
    misses_[place] = open[i];
  }
  if (count == 0) return;
  price(sequences_, {misses_.data(), count}, route_costs_);
  if (!depot_terms_.empty()) add_depot_terms({misses_.data(), count});
  for (std::size_t i = 0; i < count; ++i)
    cache.store(missed_slots_[i], misses_[i], sequences_.of(misses_[i]), route_costs_[misses_[i]]);
}

void Decoder::add_depot_terms(Genes depots) {
  for (const std::size_t depot : depots) {
    Served served;
    for (const std::size_t stop : sequences_.of(depot))
      served = served + depot_terms_.served_by(stop);
    route_costs_[depot] += summable(depot_terms_.cost_of(depot, served));
  }
}

Solution Decoder::decode(Genes depots, Genes order) {
  return cut(sequences_, sequences_.sort_out(depots, order));
}

}  // namespace clrip::eea
