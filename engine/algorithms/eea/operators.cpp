#include "engine/algorithms/eea/operators.hpp"

#include <algorithm>
#include <numeric>

namespace clrip::eea {
namespace {

void copy_genes(Genes from, std::size_t begin, std::size_t end, SiteIndex* to) {
  std::copy(from.data() + begin, from.data() + end, to);
}

/// Fills the positions outside the cuts from `genes`, starting at the second cut.
void fill_round(Genes genes, Cuts cuts, WritableGenes child) {
  const std::size_t tail = child.size() - cuts.second;
  copy_genes(genes, 0, tail, child.data() + cuts.second);
  copy_genes(genes, tail, tail + cuts.first, child.data());
}

}  // namespace

Operators::Operators(const Instance& instance, const Distances& distances)
    : instance_(instance),
      distances_(distances),
      open_(instance),
      usable_(std::max(instance.retailers.size() + 1, instance.depots.size())),
      is_missing_(instance.retailers.size()) {}

void Operators::draw_depots(WritableGenes depots, Random& random) {
  open_.clear();
  std::size_t admitted = 0;
  bool has_changed = true;
  for (SiteIndex& gene : depots) {
    if (has_changed) {
      admitted = 0;
      for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
        if (open_.admits(depot)) usable_[admitted++] = static_cast<SiteIndex>(depot);
      }
    }
    gene = usable_[random.below(admitted)];
    has_changed = !open_.is_open(gene);
    open_.open(gene);
  }
}

void Operators::draw_ranks(WritableGenes ranks, Random& random) {
  std::iota(ranks.begin(), ranks.end(), SiteIndex{0});
  random.shuffle(ranks);
}

void Operators::cross_depots(Genes keeper, Genes donor, Cuts cuts, WritableGenes child) {
  const std::size_t length = child.size();
  if (instance_.model.budget == unlimited) {
    std::ranges::copy(donor, child.begin());
  } else {
    open_.clear();
    for (std::size_t i = cuts.first; i < cuts.second; ++i) open_.open(keeper[i]);
    const std::size_t wanted = length - (cuts.second - cuts.first);
    const auto wrapped = [&](std::size_t i) { return i < length ? i : i - length; };
    std::size_t found = 0;
    for (std::size_t read = 0; read < length && found < wanted; ++read) {
      const SiteIndex depot = donor[wrapped(cuts.second + read)];
      if (!open_.admits(depot)) continue;
      if (!open_.is_open(depot)) open_.open(depot);
      usable_[found++] = depot;
    }
    for (; found < wanted; ++found)
      usable_[found] = nearest_open_depot(wrapped(cuts.second + found));
    fill_round(usable_, cuts, child);
  }
  copy_genes(keeper, cuts.first, cuts.second, &child[cuts.first]);
}

void Operators::cross_ranks(Genes keeper, Genes donor, Cuts cuts, WritableGenes child) {
  // Local pointers: a store through a byte pointer would make the compiler reload the members.
  std::uint8_t* const is_missing = is_missing_.data();
  SiteIndex* next = usable_.data();
  std::ranges::fill(is_missing_, 1);
  for (const SiteIndex rank : keeper.subspan(cuts.first, cuts.second - cuts.first)) {
    is_missing[rank] = 0;
  }
  for (const Genes part : {donor.subspan(cuts.second), donor.first(cuts.second)}) {
    for (const SiteIndex rank : part) {
      // This filters without a branch: always write the rank, but step past it only if the child
      // lacks it. The last write may be one past the ranks, so `usable_` has a spare place.
      *next = rank;
      next += is_missing[rank];
    }
  }
  fill_round(usable_, cuts, child);
  copy_genes(keeper, cuts.first, cuts.second, &child[cuts.first]);
}

SiteIndex Operators::nearest_open_depot(std::size_t retailer) const {
  std::size_t nearest = 0;
  double least = unlimited;
  for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
    if (!open_.is_open(depot)) continue;
    const double away = distances_(distances_.depot_node(depot), retailer);
    if (away < least) {
      least = away;
      nearest = depot;
    }
  }
  return static_cast<SiteIndex>(nearest);
}

}  // namespace clrip::eea
