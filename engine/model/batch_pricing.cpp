// The pricers' `costs`, each of which gives the same bits as `cost`.

#include <cassert>

#include "clrip/pricer.hpp"

namespace clrip {
namespace {

template <class Pricer>
void price_each(const Pricer& pricer, std::span<const typename Pricer::Load> loads,
                std::span<const double> lengths, std::span<double> out) {
  assert(lengths.size() >= loads.size() && out.size() >= loads.size());
  for (std::size_t i = 0; i < loads.size(); ++i) out[i] = pricer.cost(loads[i], lengths[i]);
}

}  // namespace

void DistancePricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                           std::span<double> out) const {
  price_each(DistancePricer(*this), loads, lengths, out);  // `out` cannot overlap a copy.
}

void UniformPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                          std::span<double> out) const {
  price_each(*this, loads, lengths, out);
}

void NormalPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                         std::span<double> out) const {
  price_each(*this, loads, lengths, out);
}

void FleetPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                        std::span<double> out) const {
  price_each(*this, loads, lengths, out);
}

}  // namespace clrip
