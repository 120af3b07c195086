#pragma once

// Turns a pair of genomes into routes and a cost (section 3.4 of the paper).

#include <bit>
#include <memory>

#include "clrip/depot_terms.hpp"
#include "clrip/distances.hpp"
#include "engine/algorithms/eea/depot_sequences.hpp"
#include "engine/algorithms/eea/sequence_cache.hpp"

namespace clrip::eea {

/// Clears the last 14 of a cost's 52 fraction bits, which changes it by less than 4e-12 relative.
/// The spare bits let costs of similar size add up without rounding. So the same routes in another
/// order get the same total, and rounding noise does not count as an improvement.
inline double summable(double cost) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(cost) & ~std::uint64_t{0x3fff});
}

/// The fitness evaluator. It groups the retailers by depot, in visiting order, and cuts each
/// depot's sequence into routes. The kinds of decoder differ only in where they cut.
///
/// A decoder refers to its instance and distances, and must stay on the thread that made it.
class Decoder {
 public:
  explicit Decoder(const Instance& instance);
  virtual ~Decoder() = default;

  /// The total cost, opening costs included. `depots` gives each retailer's depot, and `order`
  /// lists the retailers in visiting order. It builds no routes and does not check the budget. A
  /// cache, if given, changes no result.
  double cost(Genes depots, Genes order, SequenceCache* cache = nullptr);
  /// The routes that `cost` prices for the same genes.
  Solution decode(Genes depots, Genes order);

 private:
  /// Both take the sequences of these depots, which ascend and are not empty, and cut them in the
  /// same places. `price` sets `costs[depot]` to the cost of each one's routes.
  virtual void price(const DepotSequences& sequences, Genes depots, std::span<double> costs) = 0;
  virtual Solution cut(const DepotSequences& sequences, Genes depots) = 0;

  void price_misses(Genes open, SequenceCache& cache);
  void add_depot_terms(Genes depots);

  DepotSequences sequences_;
  std::vector<double> opening_costs_;
  std::vector<double> route_costs_;  ///< By depot, with its terms.
  // By open depot: its slot in the cache, and whether that lacks its sequence.
  std::vector<std::uint32_t> slots_;
  std::vector<std::uint32_t> is_missed_;
  // The same depots and slots for the misses alone.
  std::vector<SiteIndex> misses_;
  std::vector<std::uint32_t> missed_slots_;
  DepotTerms depot_terms_;
};

/// The paper's decoder (3.4): a route ends only where the next retailer does not fit.
std::unique_ptr<Decoder> make_greedy_decoder(const Instance& instance, const Distances& distances);

/// Cuts each depot's sequence where that is cheapest.
std::unique_ptr<Decoder> make_split_decoder(const Instance& instance, const Distances& distances);

/// Those two, as values of the parameter `decoder`. They price all depots in one call, so they have
/// no function of the kind that a plug-in gives, and only `decoder_for` can make them.
std::vector<Operator> built_in_decoders();

/// `chosen` must be a Decoding, and outlive the decoder.
std::unique_ptr<Decoder> decoder_for(const Operator& chosen, const OperatorContext& context);

}  // namespace clrip::eea
