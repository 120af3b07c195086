#include "engine/algorithms/eea/decoder.hpp"

namespace clrip::eea {

Decoder::Decoder(const Instance& instance)
    : sequences_(instance), route_costs_(instance.depots.size()), open_(instance.depots.size()) {
  for (const Depot& depot : instance.depots) opening_costs_.push_back(summable(depot.opening_cost));
}

/// Returns the depots that have a retailer.
Genes Decoder::sort_out(Genes depots, Genes order) {
  sequences_.sort_out(depots, order);
  std::size_t count = 0;
  for (std::size_t depot = 0; depot < open_.size(); ++depot) {
    open_[count] = static_cast<SiteIndex>(depot);
    count += static_cast<std::size_t>(!sequences_.of(depot).empty());
  }
  return {open_.data(), count};
}

double Decoder::cost(Genes depots, Genes order, SequenceCache* cache) {
  const Genes open = sort_out(depots, order);
  if (cache == nullptr) {
    price(sequences_, open, route_costs_);
  } else {
    price_misses(open, *cache);
  }
  double total = 0;
  for (const std::size_t depot : open) total += opening_costs_[depot] + route_costs_[depot];
  return total;
}

/// Takes what it can from the cache, and prices the rest together.
void Decoder::price_misses(Genes open, SequenceCache& cache) {
  misses_.clear();
  slots_.clear();
  for (const SiteIndex depot : open) {
    const std::size_t slot = SequenceCache::slot_of(depot, sequences_.of(depot));
    if (const std::optional<double> known = cache.find(slot, depot, sequences_.of(depot))) {
      route_costs_[depot] = *known;
    } else {
      misses_.push_back(depot);
      slots_.push_back(slot);
    }
  }
  if (!misses_.empty()) price(sequences_, misses_, route_costs_);
  for (std::size_t i = 0; i < misses_.size(); ++i)
    cache.store(slots_[i], misses_[i], sequences_.of(misses_[i]), route_costs_[misses_[i]]);
}

Solution Decoder::decode(Genes depots, Genes order) {
  return cut(sequences_, sort_out(depots, order));
}

}  // namespace clrip::eea
