#include <algorithm>
#include <array>

#include "engine/algorithms/eea/genomes.hpp"
#include "engine/algorithms/eea/operators.hpp"

namespace clrip::eea {
namespace {

/// OX. The child keeps the keeper's genes between the cuts. From the second cut on, wrapping round,
/// it takes the genes that it lacks in the order in which the donor has them from that same place.
class CrossInOrder {
 public:
  void operator()(const Parents& parents, WritableGenes child, Random& /*random*/,
                  const OperatorContext& /*context*/) {
    const auto [keeper, donor, first_cut, second_cut] = parents;
    is_missing_.assign(child.size(), 1);
    missing_.resize(child.size());
    // Local pointers: a store through a byte pointer would make the compiler reload the members.
    std::uint8_t* const is_missing = is_missing_.data();
    SiteIndex* next = missing_.data();
    for (const SiteIndex gene : keeper.subspan(first_cut, second_cut - first_cut))
      is_missing[gene] = 0;
    // This filters without a branch: always write the gene, but step past it only if the child
    // lacks it. The child has at least one gene, so the last write is still inside `missing_`.
    const auto offer = [&](SiteIndex gene, std::size_t is_wanted) {
      *next = gene;
      next += is_wanted;
    };
    for (Genes part : {donor.subspan(second_cut), donor.first(second_cut)}) {
      // Four are read before any is written, for the reason that `invert` gives.
      for (; part.size() >= 4; part = part.subspan(4)) {
        const std::array<std::size_t, 4> genes = {part[0], part[1], part[2], part[3]};
        const std::array<std::size_t, 4> wanted = {is_missing[genes[0]], is_missing[genes[1]],
                                                   is_missing[genes[2]], is_missing[genes[3]]};
        for (std::size_t i = 0; i < 4; ++i) offer(static_cast<SiteIndex>(genes[i]), wanted[i]);
      }
      for (const SiteIndex gene : part) offer(gene, is_missing[gene]);
    }
    fill_round(missing_, parents, child);
  }

 private:
  std::vector<std::uint8_t> is_missing_;
  std::vector<SiteIndex> missing_;
};

/// PMX. The child starts as the donor, and each of the keeper's genes between the cuts is then
/// swapped into its place.
class CrossPartiallyMapped {
 public:
  void operator()(const Parents& parents, WritableGenes child, Random& /*random*/,
                  const OperatorContext& /*context*/) {
    std::ranges::copy(parents.donor, child.begin());
    place_of_.resize(child.size());
    invert(child, place_of_);
    for (std::size_t i = parents.first_cut; i < parents.second_cut; ++i) {
      const std::size_t from = place_of_[parents.keeper[i]];
      std::swap(place_of_[child[i]], place_of_[child[from]]);
      std::swap(child[i], child[from]);
    }
  }

 private:
  std::vector<SiteIndex> place_of_;
};

/// CX. A cycle is a smallest set of positions at which both parents hold the same genes. Of the
/// cycles in which the parents differ, the child takes every second one from the donor.
class CrossByCycles {
 public:
  void operator()(const Parents& parents, WritableGenes child, Random& /*random*/,
                  const OperatorContext& /*context*/) {
    place_of_.resize(child.size());
    invert(parents.keeper, place_of_);
    is_done_.assign(child.size(), 0);
    bool is_donors_turn = false;
    for (std::size_t start = 0; start < child.size(); ++start) {
      if (is_done_[start] != 0 || parents.keeper[start] == parents.donor[start]) continue;
      for (std::size_t i = start; is_done_[i] == 0; i = place_of_[parents.donor[i]]) {
        is_done_[i] = 1;
        if (is_donors_turn) child[i] = parents.donor[i];
      }
      is_donors_turn = !is_donors_turn;
    }
  }

 private:
  std::vector<SiteIndex> place_of_;
  std::vector<std::uint8_t> is_done_;
};

/// Two or more genes in a row.
WritableGenes random_stretch(WritableGenes genes, Random& random) {
  const auto [first, last] = random.two_below(genes.size());
  return genes.subspan(first, last - first + 1);
}

void reverse_stretch(WritableGenes order, Random& random, const OperatorContext& /*context*/) {
  std::ranges::reverse(random_stretch(order, random));
}

void move_one_stop(WritableGenes order, Random& random, const OperatorContext& /*context*/) {
  const WritableGenes stretch = random_stretch(order, random);
  std::rotate(stretch.begin(), random.chance(0.5) ? stretch.begin() + 1 : stretch.end() - 1,
              stretch.end());
}

void shuffle_stretch(WritableGenes order, Random& random, const OperatorContext& /*context*/) {
  random.shuffle(random_stretch(order, random));
}

}  // namespace

std::vector<Operator> order_operators() {
  return {
      {"rank_ox", "the paper's: order crossover of the retailers' ranks",
       OrderCrossover{CrossInOrder(), OrderForm::ranks}},
      {"ox", "order crossover: a stretch of the keeper's visits, the rest in the donor's order",
       OrderCrossover{CrossInOrder()}},
      {"pmx",
       "partially mapped: a stretch of the keeper's visits, most others in the donor's places",
       OrderCrossover{CrossPartiallyMapped()}},
      {"cycle", "cycle crossover: each retailer has its place from one of the parents",
       OrderCrossover{CrossByCycles()}},
      {"swap", "the paper's: two retailers exchange their places",
       OrderMutation{swap_two, OrderForm::ranks}},
      {"inversion", "a stretch of visits is reversed", OrderMutation{reverse_stretch}},
      {"insertion", "one retailer moves to another place", OrderMutation{move_one_stop}},
      {"scramble", "a stretch of visits is shuffled", OrderMutation{shuffle_stretch}},
  };
}

}  // namespace clrip::eea
