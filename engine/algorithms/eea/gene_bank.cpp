#include "engine/algorithms/eea/gene_bank.hpp"

#include <algorithm>

namespace clrip::eea {

GeneBank::GeneBank(const Instance& instance, const Distances& distances, Options options,
                   Trace& trace)
    : length_(instance.retailers.size()),
      l_(options.capacity, length_),
      r_(options.capacity, 2 * length_),
      operators_(instance, distances),
      decoder_(options.optimal_split ? make_split_decoder(instance, distances)
                                     : make_greedy_decoder(instance, distances)),
      is_caching_(options.cache),
      cache_(std::size_t{1} << cache_bits),
      sequences_(length_),
      trace_(trace) {}

Pair GeneBank::draw(Random& random) {
  operators_.draw_depots(l_.draft(), random);
  Operators::draw_ranks(r_.draft().first(length_), random);
  return {l_.keep_draft(), keep_ranks()};
}

Pair GeneBank::adopt(const Solution& solution) {
  encode(solution, l_.draft(), r_.draft().first(length_));
  return {l_.keep_draft(), keep_ranks()};
}

void GeneBank::free_all_but(Holders pop_l, Holders pop_r, Holders paired_l, Holders paired_r) {
  l_.free_all_but({pop_l, paired_l, {&best_.l, 1}});
  r_.free_all_but({pop_r, paired_r, {&best_.r, 1}});
  std::ranges::fill(cache_, Cached{});
}

SearchResult GeneBank::best() {
  return {.solution = decoder_->decode(l_[best_.l], order(best_.r)),
          .cost = best_cost_,
          .evaluations = evaluations_,
          .cache_hits = requests_ - evaluations_};
}

double GeneBank::evaluate(Pair pair, std::uint32_t key, Cached& cached) {
  const double cost =
      decoder_->cost(l_[pair.l], order(pair.r), is_caching_ ? &sequences_ : nullptr);
  ++evaluations_;
  if (is_caching_) cached = {key, cost};
  if (cost < best_cost_) {
    best_ = pair;
    best_cost_ = cost;
    trace_.improved(cost, requests_);
  }
  return cost;
}

GenomeId GeneBank::child_of(Half half, GenomeId keeper, GenomeId donor, Cuts cuts) {
  GenomePool& pool = half == Half::l ? l_ : r_;
  const WritableGenes child = pool.draft().first(length_);
  if (half == Half::l) {
    operators_.cross_depots(l_[keeper], l_[donor], cuts, child);
  } else {
    operators_.cross_ranks(ranks(keeper), ranks(donor), cuts, child);
  }
  // Neighbours are mostly close kin, so a child often equals a parent and can share its costs.
  for (const GenomeId parent : {donor, keeper}) {
    if (std::equal(child.begin(), child.end(), pool[parent].begin())) return parent;
  }
  return half == Half::l ? l_.keep_draft() : keep_ranks();
}

GenomeId GeneBank::with_swap(Half half, GenomeId genome,
                             std::pair<std::size_t, std::size_t> positions) {
  GenomePool& pool = half == Half::l ? l_ : r_;
  const auto [first, second] = positions;
  if (pool[genome][first] == pool[genome][second]) return genome;
  const WritableGenes child = pool.draft();
  std::ranges::copy(pool[genome], child.begin());
  std::swap(child[first], child[second]);
  // An `r` stores its visiting order after its ranks, so the two retailers swap there too.
  if (half == Half::r) std::swap(child[length_ + child[first]], child[length_ + child[second]]);
  return pool.keep_draft();
}

GenomeId GeneBank::keep_ranks() {
  invert(r_.draft().first(length_), r_.draft().last(length_));
  return r_.keep_draft();
}

}  // namespace clrip::eea
