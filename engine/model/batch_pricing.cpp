#include "clrip/pricer.hpp"

namespace clrip {

void DistancePricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                           std::span<double> out) const {
  for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
}

void UniformPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                          std::span<double> out) const {
  for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
}

void NormalPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                         std::span<double> out) const {
  for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
}

void FleetPricer::costs(std::span<const Load> loads, std::span<const double> lengths,
                        std::span<double> out) const {
  for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
}

}  // namespace clrip
