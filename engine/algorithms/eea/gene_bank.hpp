#pragma once

#include <memory>
#include <vector>

#include "clrip/algorithm.hpp"
#include "engine/algorithms/eea/breeder.hpp"
#include "engine/algorithms/eea/decoder.hpp"

namespace clrip::eea {

struct Pair {
  GenomeId l = GenomeId::none;
  GenomeId r = GenomeId::none;
};

/// For benchmarks: it is shown the depots and the order of each pair that the decoder prices.
using Listener = std::function<void(Genes, Genes)>;

/// Owns all genes, so that the search handles only small ids. It breeds genomes, prices pairs of
/// them through a cache, and remembers the best pair ever priced.
///
/// A genome never changes: crossover and mutation give the caller the id of another one. The bank
/// does not grow, so the caller must check `has_room_for` before breeding, and call `free_all_but`
/// where room is short.
class GeneBank {
 public:
  struct Options {
    std::size_t capacity = 0;  ///< Genomes of each half.
    bool cache = true;
    ChosenOperators operators = papers_operators();
    Listener listener = {};
  };

  /// What the context refers to, the operators and the trace must outlive the bank. Each new best
  /// cost is reported to the trace.
  GeneBank(const OperatorContext& context, const Options& options, Trace& trace);

  /// A random pair whose depots keep within the budget.
  Pair draw(Random& random);
  /// The pair with this solution's depots and visiting order. Genomes hold no route boundaries, so
  /// decoding the pair may give other routes.
  Pair adopt(const Solution& solution);

  /// Replaces both ids by those of their children. Does nothing with fewer than three retailers.
  template <Half half>
  void cross(GenomeId& first, GenomeId& second, Random& random) {
    if (length_ < 3) return;
    const Cuts cuts = draw_cuts(length_, random);
    if (first == second) return;
    const GenomeId child = child_of<half>(first, second, cuts, random);
    second = child_of<half>(second, first, cuts, random);
    first = child;
  }

  /// Replaces the id by that of a mutated copy. Does nothing with a single retailer.
  template <Half half>
  void mutate(GenomeId& genome, Random& random) {
    if (length_ >= 2) genome = mutant_of<half>(genome, random);
  }

  /// Gives the pair, which has this cost, to the local search. Returns whether that found a cheaper
  /// one, and then replaces both. The search asks `should_stop` whether to go on.
  bool improve(Pair& pair, double& cost, Random& random, const std::function<bool()>& should_stop);

  double cost(GenomeId l, GenomeId r) {
    double result = 0;
    price_each<Half::l>({&l, 1}, r, {&result, 1});
    return result;
  }

  /// The cost of each genome of one half together with one partner from the other.
  template <Half half>
  void price_each(std::span<const GenomeId> genomes, GenomeId partner, std::span<double> costs) {
    requests_ += genomes.size();
    Cached* const cache = cache_.data();
    for (std::size_t i = 0; i < genomes.size(); ++i) {
      const Pair pair = half == Half::l ? Pair{genomes[i], partner} : Pair{partner, genomes[i]};
      // Multiplying the key by about 2^32 over the golden ratio mixes it, and the top bits pick the
      // one slot where this pair can be cached.
      const std::uint32_t key = key_of(pair);
      Cached& cached = cache[(key * 0x9e3779b1U) >> (32U - cache_bits)];
      costs[i] = cached.key == key ? cached.cost : evaluate(pair, key, cached);
    }
  }

  /// Whether this many new genomes of each half would fit.
  [[nodiscard]] bool has_room_for(std::size_t genomes) const {
    return l_.room() >= genomes && r_.room() >= genomes;
  }

  using Holders = std::span<const GenomeId>;
  /// Frees every genome that is in none of these lists and is not part of the best pair. Freed ids
  /// will name other genes, so this also empties the cache of pairs.
  void free_all_but(Holders pop_l, Holders pop_r, Holders paired_l, Holders paired_r);

  /// How many costs were asked for, and how many of those had to be computed.
  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }
  [[nodiscard]] double best_cost() const { return best_cost_; }
  [[nodiscard]] Pair best_pair() const { return best_; }
  /// An `r` gives its ranks.
  [[nodiscard]] Genes genes(Half half, GenomeId id) const {
    return half == Half::l ? l_[id] : genes_of<Half::r>(id, OrderForm::ranks);
  }
  /// A cost that is not counted, and cannot become the best.
  double unseen_cost(Pair pair) { return decoded_cost(l_[pair.l], order(pair.r)); }
  /// Decodes the cheapest pair priced so far. At least one pair must have been priced.
  SearchResult best();

 private:
  class Pricing;

  static constexpr unsigned cache_bits = 12;

  /// The two 16-bit ids make an exact key.
  static std::uint32_t key_of(Pair pair) {
    return static_cast<std::uint32_t>(index_of(pair.l) << 16U | index_of(pair.r));
  }

  struct Cached {
    std::uint32_t key = key_of({GenomeId::none, GenomeId::none});
    double cost = 0;
  };

  double decoded_cost(Genes depots, Genes order) {
    return decoder_->cost(depots, order, is_caching_ ? &sequences_ : nullptr);
  }
  double evaluate(Pair pair, std::uint32_t key, Cached& cached);
  template <Half half>
  GenomeId child_of(GenomeId keeper, GenomeId donor, Cuts cuts, Random& random);
  template <Half half>
  GenomeId mutant_of(GenomeId parent, Random& random);

  /// An `r` is stored in both forms, the ranks first. An `l` has one form, and ignores `form`.
  template <Half half, class Span>
  [[nodiscard]] Span in_form(Span stored, OrderForm form) const {
    return stored.subspan(half == Half::r && form == OrderForm::visits ? length_ : 0, length_);
  }
  template <Half half>
  [[nodiscard]] Genes genes_of(GenomeId id, OrderForm form) const {
    return in_form<half>(pick<half>(l_, r_)[id], form);
  }
  template <Half half>
  WritableGenes draft(OrderForm form) {
    return in_form<half>(pick<half>(l_, r_).draft(), form);
  }
  /// Gives the draft an id. An `r` that was written in `form` first gets its other form.
  template <Half half>
  GenomeId keep_draft(OrderForm form);
  [[nodiscard]] Genes order(GenomeId r) const { return genes_of<Half::r>(r, OrderForm::visits); }

  OperatorContext context_;
  std::size_t length_;
  GenomePool l_;
  GenomePool r_;
  Breeder breeder_;
  std::unique_ptr<Decoder> decoder_;
  const Operator* local_search_;
  ChildSearch search_;  ///< A copy, since the callable may keep state.
  Listener listener_;
  bool is_caching_;
  std::vector<Cached> cache_;
  SequenceCache sequences_;
  std::uint64_t requests_ = 0;
  std::uint64_t evaluations_ = 0;
  Pair best_;
  double best_cost_ = unlimited;
  Trace& trace_;
};

}  // namespace clrip::eea
