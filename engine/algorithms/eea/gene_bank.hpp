#pragma once

#include <memory>
#include <vector>

#include "engine/algorithms/eea/decoder.hpp"
#include "engine/algorithms/eea/operators.hpp"
#include "engine/algorithms/search.hpp"

namespace clrip::eea {

/// Which half of a solution a genome is.
enum class Half { l, r };

struct Pair {
  GenomeId l = no_genome;
  GenomeId r = no_genome;
};

/// Owns the genes, so that the search deals in identities alone. It breeds and evaluates them,
/// caches the costs of pairs exactly, and remembers the best pair ever evaluated.
class GeneBank {
 public:
  struct Options {
    std::size_t capacity = 0;  ///< Genomes of each half.
    bool optimal_split = false;
    bool cache = true;
  };

  GeneBank(const Instance& instance, const Distances& distances, Options options, Trace& trace);

  Pair draw(Random& random);
  Pair adopt(const Solution& solution);

  /// Replaces both parents by their children.
  template <Half half>
  void cross(GenomeId& first, GenomeId& second, Random& random) {
    if (length_ < 3) return;
    const Cuts cuts = draw_cuts(length_, random);
    if (first == second) return;
    const GenomeId child = child_of(half, first, second, cuts);
    second = child_of(half, second, first, cuts);
    first = child;
  }

  /// Swaps two genes.
  template <Half half>
  void mutate(GenomeId& genome, Random& random) {
    if (length_ >= 2) genome = with_swap(half, genome, random.two_below(length_));
  }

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
      const std::uint32_t key = std::uint32_t{pair.l} << 16U | pair.r;
      Cached& cached = cache[(key * 0x9e3779b1U) >> (32U - cache_bits)];
      costs[i] = cached.key == key ? cached.cost : evaluate(pair, key, cached);
    }
  }

  [[nodiscard]] bool has_room_for(std::size_t genomes) const {
    return l_.room() >= genomes && r_.room() >= genomes;
  }

  using Holders = std::span<const GenomeId>;
  void free_all_but(Holders pop_l, Holders pop_r, Holders paired_l, Holders paired_r);

  /// How many costs were asked for, and how many of those had to be computed.
  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }
  SearchResult best();

 private:
  static constexpr unsigned cache_bits = 12;

  struct Cached {
    std::uint32_t key = ~0U;
    double cost = 0;
  };

  double evaluate(Pair pair, std::uint32_t key, Cached& cached);
  GenomeId child_of(Half half, GenomeId keeper, GenomeId donor, Cuts cuts);
  GenomeId with_swap(Half half, GenomeId genome, std::pair<std::size_t, std::size_t> positions);
  GenomeId keep_ranks();

  /// An `r` is stored as its ranks and then the visiting order, which is what decoding reads.
  [[nodiscard]] Genes ranks(GenomeId r) const { return r_[r].first(length_); }
  [[nodiscard]] Genes order(GenomeId r) const { return r_[r].last(length_); }

  std::size_t length_;
  GenomePool l_;
  GenomePool r_;
  Operators operators_;
  std::unique_ptr<Decoder> decoder_;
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
