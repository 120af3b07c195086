#pragma once

#include <vector>

#include "engine/algorithms/eea/genomes.hpp"

namespace clrip::bench {

/// Pairs of genomes, too many for the branch predictor to learn.
class GenomeSample {
 public:
  static constexpr std::size_t size = 4096;

  /// Random ones.
  explicit GenomeSample(const Instance& instance)
      : length_(instance.retailers.size()), genes_(2 * size * length_) {
    Random random(1);
    for (std::size_t i = 0; i < size; ++i) {
      eea::draw_depots(instance, {&genes_[2 * i * length_], length_}, random);
      eea::draw_ranks({&genes_[(2 * i + 1) * length_], length_}, random);
    }
  }

  /// Takes pairs of genomes end to end, each with its depots first. It repeats them if they are
  /// few.
  GenomeSample(std::size_t length, std::vector<SiteIndex> pairs)
      : length_(length), genes_(std::move(pairs)) {
    const std::size_t given = genes_.size();
    genes_.resize(2 * size * length_);
    for (std::size_t i = given; i < genes_.size(); ++i) genes_[i] = genes_[i - given];
  }

  /// The index wraps round.
  [[nodiscard]] Genes depots(std::size_t i) const {
    return {&genes_[2 * (i % size) * length_], length_};
  }
  [[nodiscard]] Genes permutation(std::size_t i) const {
    return {depots(i).data() + length_, length_};
  }

 private:
  std::size_t length_;
  std::vector<SiteIndex> genes_;
};

}  // namespace clrip::bench
