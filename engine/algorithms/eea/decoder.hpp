#pragma once

#include <memory>

#include "engine/algorithms/eea/depot_sequences.hpp"
#include "engine/algorithms/eea/sequence_cache.hpp"
#include "engine/model/distances.hpp"

namespace clrip::eea {

/// The fitness evaluator: from each retailer's depot and the visiting order to routes.
class Decoder {
 public:
  explicit Decoder(const Instance& instance) : depots_(instance.depots), sequences_(instance) {}
  virtual ~Decoder() = default;

  /// Allocates nothing. A cache, if given, changes no result.
  double cost(Genes depots, Genes order, SequenceCache* cache = nullptr);
  Solution decode(Genes depots, Genes order);

 private:
  /// Each cuts one depot's sequence into routes.
  virtual double price(std::size_t depot, Genes stops) = 0;
  virtual void cut(std::size_t depot, Genes stops, std::vector<Route>& routes) = 0;

  const std::vector<Depot>& depots_;
  DepotSequences sequences_;
};

/// The paper's decoder (3.4): a route ends only where the next retailer does not fit.
std::unique_ptr<Decoder> make_greedy_decoder(const Instance& instance, const Distances& distances);

/// Cuts each depot's sequence where that is cheapest.
std::unique_ptr<Decoder> make_split_decoder(const Instance& instance, const Distances& distances);

}  // namespace clrip::eea
