#pragma once

#include <utility>
#include <vector>

#include "clrip/distances.hpp"
#include "clrip/random.hpp"
#include "engine/algorithms/eea/genomes.hpp"
#include "engine/model/open_depots.hpp"

namespace clrip::eea {

/// The positions from `first` up to but not including `second`.
using Cuts = std::pair<std::size_t, std::size_t>;

/// Two different cuts from 1 .. length - 1 (3.5). Needs three genes or more.
inline Cuts draw_cuts(std::size_t length, Random& random) {
  const auto [first, second] = random.two_below(length - 1);
  return {first + 1, second + 1};
}

/// Makes random genomes (section 3.3) and crosses them (3.5), writing into the caller's spans.
/// Every `l` that it makes keeps within the budget, given parents that do. The instance and the
/// distances must outlive it.
class Operators {
 public:
  Operators(const Instance& instance, const Distances& distances);

  /// Gives each retailer in turn a random depot that is already open or still affordable.
  void draw_depots(WritableGenes depots, Random& random);
  static void draw_ranks(WritableGenes ranks, Random& random);

  /// Crosses two `l`. The child takes the keeper's genes between the cuts. Its other positions are
  /// filled from the second cut on, wrapping round, with the donor's genes read from that same
  /// place. A gene whose depot would break the budget is skipped. If the donor's genes run out,
  /// each remaining retailer takes its nearest open depot. With no budget this is two-point
  /// crossover.
  void cross_depots(Genes keeper, Genes donor, Cuts cuts, WritableGenes child);
  /// Order crossover of two `r`: the same scheme, but it skips the ranks that the child already
  /// has.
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
