#include <algorithm>
#include <bitset>
#include <optional>

#include "engine/algorithms/eea/operators.hpp"
#include "engine/model/open_depots.hpp"

namespace clrip::eea {
namespace {

/// The first of the nearest among the depots that `is_open`. Needs such a depot.
SiteIndex nearest_open_depot(std::size_t retailer, const OperatorContext& context, auto is_open) {
  std::size_t nearest = 0;
  double least = unlimited;
  for (std::size_t depot = 0; depot < context.instance.depots.size(); ++depot) {
    if (!is_open(depot)) continue;
    const double away = context.distances(context.distances.depot_node(depot), retailer);
    if (away < least) {
      least = away;
      nearest = depot;
    }
  }
  return static_cast<SiteIndex>(nearest);
}

/// The child keeps the keeper's genes between the cuts. Its other positions are filled from the
/// second cut on, wrapping round, with the donor's genes read from that same place. A gene whose
/// depot would break the budget is skipped. If the donor's genes run out, each remaining retailer
/// takes its nearest open depot. With no budget this is plain two-point crossover.
class TwoPointWithinBudget {
 public:
  void operator()(const Parents& parents, WritableGenes child, Random& /*random*/,
                  const OperatorContext& context) {
    if (context.instance.model.budget == unlimited) {
      std::ranges::copy(parents.donor.first(parents.first_cut), child.begin());
      std::ranges::copy(parents.donor.subspan(parents.second_cut), &child[parents.second_cut]);
    } else {
      fill_round(affordable_genes(parents, context), parents, child);
    }
  }

 private:
  Genes affordable_genes(const Parents& parents, const OperatorContext& context) {
    const auto [keeper, donor, first_cut, second_cut] = parents;
    const std::size_t length = keeper.size();
    OpenDepots& open = open_ ? *open_ : open_.emplace(context.instance);
    open.clear();
    usable_.resize(length);
    for (std::size_t i = first_cut; i < second_cut; ++i) open.open(keeper[i]);
    const std::size_t wanted = length - (second_cut - first_cut);
    const auto wrapped = [&](std::size_t i) { return i < length ? i : i - length; };
    std::size_t found = 0;
    for (std::size_t read = 0; read < length && found < wanted; ++read) {
      const SiteIndex depot = donor[wrapped(second_cut + read)];
      if (!open.admits(depot)) continue;
      if (!open.is_open(depot)) open.open(depot);
      usable_[found++] = depot;
    }
    for (; found < wanted; ++found) {
      usable_[found] = nearest_open_depot(wrapped(second_cut + found), context,
                                          [&](std::size_t depot) { return open.is_open(depot); });
    }
    return usable_;
  }

  std::optional<OpenDepots> open_;
  std::vector<SiteIndex> usable_;
};

void cross_at_one_point(const Parents& parents, WritableGenes child, Random& random,
                        const OperatorContext& /*context*/) {
  // The earlier of two cuts would favour the front, so this draws a cut of its own.
  const std::size_t cut = 1 + random.below(child.size() - 1);
  std::ranges::copy(parents.donor.subspan(cut), &child[cut]);
}

void cross_uniformly(const Parents& parents, WritableGenes child, Random& random,
                     const OperatorContext& /*context*/) {
  std::uint64_t coins = 0;
  for (std::size_t i = 0; i < child.size(); ++i, coins >>= 1U) {
    if (i % 64 == 0) coins = random.bits();
    child[i] = (coins & 1U) != 0 ? parents.donor[i] : parents.keeper[i];
  }
}

void inherit_group(const Parents& parents, WritableGenes child, Random& random,
                   const OperatorContext& /*context*/) {
  const SiteIndex depot = parents.donor[random.below(child.size())];
  for (std::size_t i = 0; i < child.size(); ++i)
    child[i] = parents.donor[i] == depot ? depot : child[i];
}

/// Any depot but this one, unless it is the only one.
SiteIndex another_depot(SiteIndex depot, Random& random, const OperatorContext& context) {
  const std::size_t depots = context.instance.depots.size();
  if (depots == 1) return depot;
  return static_cast<SiteIndex>((depot + 1 + random.below(depots - 1)) % depots);
}

void reassign_one(WritableGenes child, Random& random, const OperatorContext& context) {
  SiteIndex& depot = child[random.below(child.size())];
  depot = another_depot(depot, random, context);
}

void move_to_nearest(WritableGenes child, Random& random, const OperatorContext& context) {
  std::bitset<max_depots> is_open;
  for (const SiteIndex depot : child) is_open[depot] = true;
  const std::size_t retailer = random.below(child.size());
  child[retailer] =
      nearest_open_depot(retailer, context, [&](std::size_t depot) { return is_open.test(depot); });
}

void relocate_group(WritableGenes child, Random& random, const OperatorContext& context) {
  const SiteIndex closed = child[random.below(child.size())];
  std::ranges::replace(child, closed, another_depot(closed, random, context));
}

}  // namespace

std::vector<Operator> depot_operators() {
  return {
      {"two_point",
       "the paper's: the donor's genes outside two cuts, skipping depots that break the budget",
       DepotCrossover{TwoPointWithinBudget()}},
      {"one_point", "the donor's genes after one cut", DepotCrossover{cross_at_one_point}},
      {"uniform", "each gene from either parent, by the toss of a coin",
       DepotCrossover{cross_uniformly}},
      {"group", "one of the donor's depots, with all its retailers", DepotCrossover{inherit_group}},
      {"swap", "the paper's: two retailers exchange their depots", DepotMutation{swap_two}},
      {"reassign", "one retailer moves to another depot, open or not", DepotMutation{reassign_one}},
      {"nearest", "one retailer moves to its nearest open depot", DepotMutation{move_to_nearest}},
      {"relocate", "all retailers of one depot move to another, open or not",
       DepotMutation{relocate_group}},
  };
}

}  // namespace clrip::eea
