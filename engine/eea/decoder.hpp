#pragma once

#include <bit>
#include <memory>

#include "engine/eea/genomes.hpp"
#include "engine/model/distances.hpp"

namespace clrip::eea {

/// The fitness evaluator: from each retailer's depot and the visiting order to routes.
class Decoder {
 public:
  virtual ~Decoder() = default;

  /// Allocates nothing.
  virtual double cost(Genes depots, Genes order) = 0;
  virtual Solution decode(Genes depots, Genes order) = 0;
};

/// The paper's decoder (3.4): a route ends only where the next retailer does not fit.
std::unique_ptr<Decoder> make_greedy_decoder(const Instance& instance, const Distances& distances);

/// Cuts each depot's sequence where that is cheapest.
std::unique_ptr<Decoder> make_split_decoder(const Instance& instance, const Distances& distances);

/// Keeps 38 bits of a cost (4e-12 relative). Such terms add up exactly, so the same routes in
/// another order tie, and rounding noise never counts as an improvement.
inline double summable(double cost) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(cost) & ~std::uint64_t{0x3fff});
}

}  // namespace clrip::eea
