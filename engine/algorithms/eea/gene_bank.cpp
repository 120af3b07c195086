#include "engine/algorithms/eea/gene_bank.hpp"

#include <algorithm>

namespace clrip::eea {
namespace {

OrderForm other_than(OrderForm form) {
  return form == OrderForm::ranks ? OrderForm::visits : OrderForm::ranks;
}

}  // namespace

GeneBank::GeneBank(const Instance& instance, const Distances& distances, Options options,
                   Trace& trace)
    : instance_(instance),
      length_(instance.retailers.size()),
      l_(options.capacity, length_),
      r_(options.capacity, 2 * length_),
      breeder_(instance, distances, options.operators),
      decoder_(options.optimal_split ? make_split_decoder(instance, distances)
                                     : make_greedy_decoder(instance, distances)),
      is_caching_(options.cache),
      cache_(std::size_t{1} << cache_bits),
      sequences_(length_),
      trace_(trace) {}

template <Half half>
GenomeId GeneBank::keep_draft(OrderForm form) {
  if (half == Half::r) invert(draft<half>(form), draft<half>(other_than(form)));
  return pick<half>(l_, r_).keep_draft();
}

Pair GeneBank::draw(Random& random) {
  draw_depots(instance_, l_.draft(), random);
  draw_ranks(draft<Half::r>(OrderForm::ranks), random);
  return {l_.keep_draft(), keep_draft<Half::r>(OrderForm::ranks)};
}

Pair GeneBank::adopt(const Solution& solution) {
  encode(solution, l_.draft(), draft<Half::r>(OrderForm::ranks));
  return {l_.keep_draft(), keep_draft<Half::r>(OrderForm::ranks)};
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
  assert(pair.l != GenomeId::none && pair.r != GenomeId::none);
  const double cost =
      decoder_->cost(l_[pair.l], order(pair.r), is_caching_ ? &sequences_ : nullptr);
  ++evaluations_;
  if (is_caching_) cached = {key, cost};
  if (cost < best_cost_) {
    assert(cost == decoder_->cost(l_[pair.l], order(pair.r)));  // The cache changes no cost.
    best_ = pair;
    best_cost_ = cost;
    trace_.improved(cost, requests_);
  }
  return cost;
}

template <Half half>
GenomeId GeneBank::child_of(GenomeId keeper, GenomeId donor, Cuts cuts, Random& random) {
  const OrderForm form = breeder_.crossover_form();
  const Parents parents = {genes_of<half>(keeper, form), genes_of<half>(donor, form), cuts.first,
                           cuts.second};
  const WritableGenes child = draft<half>(form);
  std::ranges::copy(parents.keeper, child.begin());
  if (!breeder_.cross<half>(parents, child, random)) return keeper;
  // Neighbours are mostly close kin, so a child often equals a parent and can share its costs.
  if (is_same(child, parents.donor)) return donor;
  return is_same(child, parents.keeper) ? keeper : keep_draft<half>(form);
}

template <Half half>
GenomeId GeneBank::mutant_of(GenomeId parent, Random& random) {
  const OrderForm form = breeder_.mutation_form();
  const Genes genes = genes_of<half>(parent, form);
  const WritableGenes child = draft<half>(form);
  GenomePool& pool = pick<half>(l_, r_);
  std::ranges::copy(pool[parent], pool.draft().begin());
  if (!breeder_.mutate<half>(child, random)) return parent;
  const bool differs = half == Half::l
                           ? !is_same(child, genes)
                           : update_inverse(genes, child, draft<half>(other_than(form)));
  return differs ? pool.keep_draft() : parent;
}

template GenomeId GeneBank::child_of<Half::l>(GenomeId, GenomeId, Cuts, Random&);
template GenomeId GeneBank::child_of<Half::r>(GenomeId, GenomeId, Cuts, Random&);
template GenomeId GeneBank::mutant_of<Half::l>(GenomeId, Random&);
template GenomeId GeneBank::mutant_of<Half::r>(GenomeId, Random&);

}  // namespace clrip::eea
