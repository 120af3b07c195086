#pragma once

// Turns a pair of genomes into routes and a cost (section 3.4 of the paper).

#include <memory>

#include "engine/algorithms/eea/depot_sequences.hpp"
#include "engine/algorithms/eea/sequence_cache.hpp"
#include "engine/model/distances.hpp"

namespace clrip::eea {

/// The fitness evaluator. It groups the retailers by depot, in visiting order, and cuts each
/// depot's sequence into routes. The two kinds of decoder differ only in where they cut.
///
/// A decoder refers to its instance and distances, and must stay on the thread that made it.
class Decoder {
 public:
  explicit Decoder(const Instance& instance) : depots_(instance.depots), sequences_(instance) {}
  virtual ~Decoder() = default;

  /// The total cost, opening costs included. `depots` gives each retailer's depot, and `order`
  /// lists the retailers in visiting order. It builds no routes and does not check the budget. A
  /// cache, if given, changes no result.
  double cost(Genes depots, Genes order, SequenceCache* cache = nullptr);
  /// The routes that `cost` prices for the same genes.
  Solution decode(Genes depots, Genes order);

 private:
  /// Both cut one depot's sequence in the same places. `price` returns the cost of the routes, and
  /// `cut` appends them to `routes`.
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
