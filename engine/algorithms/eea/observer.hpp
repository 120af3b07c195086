#pragma once

#include <array>
#include <limits>

#include "engine/algorithms/eea/gene_bank.hpp"

namespace clrip::eea {

/// Takes the figures of one generation for a run's series. It draws no random number, and its
/// pricing is not counted and never sets the best, so the search goes on as if unwatched.
class Observer {
 public:
  using Members = std::span<const GenomeId>;
  enum class Birth { crossover, mutation };

  explicit Observer(GeneBank& bank) : bank_(bank) {}

  /// A half has no cost alone, so this takes the fitness that step 5 gave to some.
  void note_fitness(Half half, std::span<const double> costs);

  /// Compares each new child with the parent whose place it took. Both get the partner at that
  /// place, or without `partners` the other half of the best pair.
  void note_births(Half half, Birth birth, Members parents, Members children, Members partners);
  void note_search(bool has_gained) { searches_.add(has_gained ? 1 : 0); }

  /// Each adds the curves of its populations.
  void describe_halves(Members pop_l, Members pop_r, Metrics& values) const;
  void describe_wholes(Members l, Members r, std::span<const double> costs, Metrics& values) const;
  void describe_operators(Metrics& values) const;

 private:
  struct Tally {
    double sum = 0;
    double count = 0;
    double least = unlimited;

    void add(double value) {
      sum += value;
      ++count;
      least = std::min(least, value);
    }
    [[nodiscard]] double mean() const {
      return count > 0 ? sum / count : std::numeric_limits<double>::quiet_NaN();
    }
  };

  [[nodiscard]] double diversity_of(Half half, Members members) const;

  GeneBank& bank_;
  std::array<Tally, 2> fitness_;
  std::array<Tally, 4> gains_;  ///< In the order of ChosenOperators.
  Tally searches_;
};

}  // namespace clrip::eea
