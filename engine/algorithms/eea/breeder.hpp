#pragma once

#include <cassert>
#include <vector>

#include "engine/algorithms/eea/genomes.hpp"
#include "engine/algorithms/eea/operator_list.hpp"
#include "engine/model/open_depots.hpp"

namespace clrip::eea {

/// Applies a run's four operators, and checks their children. What the context refers to, and the
/// operators, must outlive it.
class Breeder {
 public:
  Breeder(const OperatorContext& context, const ChosenOperators& chosen);

  /// Both change `child` as clrip/operators.hpp describes, and return whether it keeps within the
  /// budget. They throw std::runtime_error, naming the operator, if the child is no genome.
  template <Half half>
  bool cross(const Parents& parents, WritableGenes child, Random& random) {
    auto& crossover = pick<half>(depot_crossover_, order_crossover_);
    crossover.own.call(parents, child, random, context_);
    return accepts<half>(crossover, child);
  }

  template <Half half>
  bool mutate(WritableGenes child, Random& random) {
    auto& mutation = pick<half>(depot_mutation_, order_mutation_);
    mutation.own.call(child, random, context_);
    return accepts<half>(mutation, child);
  }

  /// The form in which `cross` and `mutate` take an `r`.
  [[nodiscard]] OrderForm crossover_form() const { return order_crossover_.own.form; }
  [[nodiscard]] OrderForm mutation_form() const { return order_mutation_.own.form; }

  /// Throws as those do.
  void check(Half half, const Operator& maker, Genes child);
  bool is_affordable(Genes depots);

 private:
  template <class Kind>
  struct InUse {
    explicit InUse(const Operator* chosen)
        : entry(*chosen),
          own(std::get<Kind>(entry.apply)),
          is_papers(chosen == papers_operators()[entry.apply.index()]) {}

    const Operator& entry;
    Kind own;  ///< A copy, since the callable may keep state.
    bool is_papers;
  };

  /// The paper's operators make only valid children within the budget, so a release build trusts
  /// them. All others are checked alike, built in or not, which keeps their times comparable.
  template <Half half>
  bool accepts(const auto& used, Genes child) {
    if (used.is_papers) {
      assert((check(half, used.entry, child), true));
      return true;
    }
    check(half, used.entry, child);
    return half == Half::r || is_affordable(child);
  }

  OperatorContext context_;
  InUse<DepotCrossover> depot_crossover_;
  InUse<DepotMutation> depot_mutation_;
  InUse<OrderCrossover> order_crossover_;
  InUse<OrderMutation> order_mutation_;
  OpenDepots open_;
  std::vector<std::uint8_t> is_seen_;
};

}  // namespace clrip::eea
