#pragma once

#include <utility>
#include <vector>

#include "engine/algorithms/eea/genomes.hpp"
#include "engine/model/distances.hpp"
#include "engine/model/open_depots.hpp"
#include "engine/support/random.hpp"

namespace clrip::eea {

/// The positions from `first` up to but not including `second`.
using Cuts = std::pair<std::size_t, std::size_t>;

/// Two different cuts from 1 .. length - 1 (3.5). Needs three genes or more.
inline Cuts draw_cuts(std::size_t length, Random& random) {
  const auto [first, second] = random.two_below(length - 1);
  return {first + 1, second + 1};
}

/// The operators of 3.3 and 3.5 that make genes. Every `l` they make keeps within the budget.
class Operators {
 public:
  Operators(const Instance& instance, const Distances& distances);

  void draw_depots(WritableGenes depots, Random& random);
  static void draw_ranks(WritableGenes ranks, Random& random);

  /// The child has the keeper's genes between the cuts. From the second cut on, wrapping round, it
  /// takes the donor's genes read from that same place, skipping those that it cannot use.
  void cross_depots(Genes keeper, Genes donor, Cuts cuts, WritableGenes child);
  void cross_ranks(Genes keeper, Genes donor, Cuts cuts, WritableGenes child);

 private:
  [[nodiscard]] SiteIndex nearest_open_depot(std::size_t retailer) const;

  const Instance& instance_;
  const Distances& distances_;
  OpenDepots open_;
  std::vector<SiteIndex> usable_;
  std::vector<std::uint8_t> is_missing_;
};

}  // namespace clrip::eea
