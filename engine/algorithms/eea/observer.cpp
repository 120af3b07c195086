#include "engine/algorithms/eea/observer.hpp"

namespace clrip::eea {

void Observer::note_fitness(Half half, std::span<const double> costs) {
  for (const double cost : costs) fitness_.at(static_cast<std::size_t>(half)).add(cost);
}

void Observer::note_births(Half half, Birth birth, Members parents, Members children,
                           Members partners) {
  const Pair best = bank_.best_pair();
  for (std::size_t i = 0; i < parents.size(); ++i) {
    // Only a child that changed has a mate, at the other place of its pair.
    if (children[i] == parents[i] || (birth == Birth::crossover && children[i] == parents[i ^ 1U]))
      continue;
    const auto cost_of = [&](GenomeId genome) {
      return bank_.unseen_cost(half == Half::l
                                   ? Pair{genome, partners.empty() ? best.r : partners[i]}
                                   : Pair{partners.empty() ? best.l : partners[i], genome});
    };
    gains_.at(2 * static_cast<std::size_t>(half) + static_cast<std::size_t>(birth))
        .add(cost_of(children[i]) < cost_of(parents[i]) ? 1 : 0);
  }
}

/// The share of the genes in which a member differs from the one half a population further on.
double Observer::diversity_of(Half half, Members members) const {
  Tally shares;
  const std::size_t apart = members.size() / 2;
  for (std::size_t i = 0; i < apart; ++i) {
    const Genes first = bank_.genes(half, members[i]);
    const Genes second = bank_.genes(half, members[i + apart]);
    std::uint32_t differing = 0;
    for (std::size_t gene = 0; gene < first.size(); ++gene)
      differing += first[gene] != second[gene] ? 1 : 0;
    shares.add(differing / static_cast<double>(first.size()));
  }
  return shares.mean();
}

void Observer::describe_halves(Members pop_l, Members pop_r, Metrics& values) const {
  values.insert({{"pop_l_best", fitness_[0].least},
                 {"pop_l_mean", fitness_[0].mean()},
                 {"pop_l_diversity", diversity_of(Half::l, pop_l)},
                 {"pop_r_best", fitness_[1].least},
                 {"pop_r_mean", fitness_[1].mean()},
                 {"pop_r_diversity", diversity_of(Half::r, pop_r)}});
}

void Observer::describe_wholes(Members l, Members r, std::span<const double> costs,
                               Metrics& values) const {
  Tally tally;
  for (const double cost : costs) tally.add(cost);
  values.insert({{"pop_lr_best", tally.least},
                 {"pop_lr_mean", tally.mean()},
                 {"pop_lr_diversity", (diversity_of(Half::l, l) + diversity_of(Half::r, r)) / 2}});
}

void Observer::describe_operators(Metrics& values) const {
  const ChosenOperators papers = papers_operators();
  for (std::size_t kind = 0; kind < gains_.size(); ++kind)
    values[std::string(parameter_of(*papers.at(kind))) + "_success"] = gains_.at(kind).mean();
  values["local_search_success"] = searches_.mean();
}

}  // namespace clrip::eea
