#pragma once

// The built-in crossovers and mutations. The first of each kind is the paper's (3.5).

#include <algorithm>
#include <vector>

#include "clrip/operators.hpp"

namespace clrip::eea {

std::vector<Operator> depot_operators();
std::vector<Operator> order_operators();

/// Fills the positions outside the cuts from `genes`, starting at the second cut and wrapping
/// round.
inline void fill_round(Genes genes, const Parents& parents, WritableGenes child) {
  const std::size_t tail = child.size() - parents.second_cut;
  std::copy_n(genes.data(), tail, child.data() + parents.second_cut);
  std::copy_n(genes.data() + tail, parents.first_cut, child.data());
}

/// The paper's mutation of either genome.
inline void swap_two(WritableGenes child, Random& random, const OperatorContext& /*context*/) {
  const auto [first, second] = random.two_below(child.size());
  std::swap(child[first], child[second]);
}

}  // namespace clrip::eea
