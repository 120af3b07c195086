#include "engine/algorithms/eea/gene_bank.hpp"

#include <algorithm>

namespace clrip::eea {
namespace {

OrderForm other_than(OrderForm form) {
  return form == OrderForm::ranks ? OrderForm::visits : OrderForm::ranks;
}

}  // namespace

class GeneBank::Pricing final : public ChildPricing {
 public:
  Pricing(GeneBank& bank, const std::function<bool()>& should_stop)
      : bank_(bank), should_stop_(should_stop) {}

  double cost(Genes depots, Genes order) override {
    admit(depots, order);
    if (!bank_.breeder_.is_affordable(depots)) return unlimited;
    return bank_.decoded_cost(depots, order);
  }

  Solution routes(Genes depots, Genes order) override {
    admit(depots, order);
    return bank_.decoder_->decode(depots, order);
  }

  void count(std::uint64_t evaluations) override {
    bank_.requests_ += evaluations;
    bank_.evaluations_ += evaluations;
  }

  bool should_stop() override { return should_stop_(); }

 private:
  void admit(Genes depots, Genes order) {
    bank_.breeder_.check(Half::l, *bank_.local_search_, depots);
    bank_.breeder_.check(Half::r, *bank_.local_search_, order);
    count(1);
  }

  GeneBank& bank_;
  const std::function<bool()>& should_stop_;
};

GeneBank::GeneBank(const OperatorContext& context, const Options& options, Trace& trace)
    : context_(context),
      length_(context.instance.retailers.size()),
      l_(options.capacity, length_),
      r_(options.capacity, 2 * length_),
      breeder_(context, options.operators),
      decoder_(decoder_for(*options.operators[decoder_kind], context)),
      local_search_(options.operators[local_search_kind]),
      search_(local_search_ == nullptr ? ChildSearch()
                                       : std::get<ChildSearch>(local_search_->apply)),
      listener_(options.listener),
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
  draw_depots(context_.instance, l_.draft(), random);
  draw_ranks(draft<Half::r>(OrderForm::ranks), random);
  return {l_.keep_draft(), keep_draft<Half::r>(OrderForm::ranks)};
}

Pair GeneBank::adopt(const Solution& solution) {
  encode(solution, l_.draft(), draft<Half::r>(OrderForm::ranks));
  return {l_.keep_draft(), keep_draft<Half::r>(OrderForm::ranks)};
}

bool GeneBank::improve(Pair& pair, double& cost, Random& random,
                       const std::function<bool()>& should_stop) {
  const WritableGenes depots = l_.draft();
  const WritableGenes visits = draft<Half::r>(OrderForm::visits);
  std::ranges::copy(l_[pair.l], depots.begin());
  std::ranges::copy(order(pair.r), visits.begin());
  Pricing pricing(*this, should_stop);
  search_.call(depots, visits, pricing, random, context_);
  if (is_same(depots, l_[pair.l]) && is_same(visits, order(pair.r))) return false;
  if (!(pricing.cost(depots, visits) < cost)) return false;
  pair = {l_.keep_draft(), keep_draft<Half::r>(OrderForm::visits)};
  cost = this->cost(pair.l, pair.r);
  return true;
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
  if (listener_) [[unlikely]]
    listener_(l_[pair.l], order(pair.r));
  const double cost = unseen_cost(pair);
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
