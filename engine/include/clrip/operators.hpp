#pragma once

// A crossover, a mutation, a local search or a decoder for `eea`, `sea` and `ga`. This mutation
// moves a random stop to the front:
//
//   void to_front(WritableGenes order, Random& random, const OperatorContext&) {
//     const auto stop = order.begin() + random.below(order.size());
//     std::rotate(order.begin(), stop, stop + 1);
//   }
//   const Operator mine = {"to_front", "visits one retailer first", OrderMutation{to_front}};
//
// A solution has two genomes, each with a gene for every retailer. In the depot genome, gene i is
// the depot of retailer i. The order genome is a permutation: it lists all retailers in one
// visiting order, which each depot follows for its own.
//
// - A child that names an unknown depot, or is no permutation, ends the run with an error.
// - A child whose depots break the budget is dropped, and its parent takes its place. For a
//   crossover, that parent is the keeper.
// - Each run works on its own copy of the callable, which may so keep state or scratch space.
// - Draw only from the `Random` that is passed in, so that a seed repeats its run.

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/distances.hpp"
#include "clrip/instance.hpp"
#include "clrip/parameters.hpp"
#include "clrip/random.hpp"
#include "clrip/solution.hpp"

namespace clrip {

/// A genome. A gene is a `SiteIndex`, an unsigned 16-bit number. The spans last for one call.
using Genes = std::span<const SiteIndex>;
using WritableGenes = std::span<SiteIndex>;

/// All three last for the run.
struct OperatorContext {
  static inline const Settings no_settings = {};

  const Instance& instance;
  const Distances& distances;
  const Settings& settings = no_settings;  ///< The run's, with the operator's own among them.
};

/// What a crossover starts from. The genomes have three genes or more.
struct Parents {
  Genes keeper;
  Genes donor;
  /// A random segment, for crossovers that want one: from `first_cut` up to but not including
  /// `second_cut`. It is not empty, and leaves out the first gene and the last.
  std::size_t first_cut = 0;
  std::size_t second_cut = 0;
};

/// Makes one child, which starts as a copy of the keeper. A pair's second child comes from a second
/// call with the parents exchanged and the same cuts. A genome is not crossed with itself.
using Crossover =
    std::function<void(const Parents&, WritableGenes child, Random&, const OperatorContext&)>;

/// Changes a copy of the parent, which has two genes or more.
using Mutation = std::function<void(WritableGenes child, Random&, const OperatorContext&)>;

/// How an operator sees the order genome. To visit retailer 2, then 0, then 1 is {2, 0, 1} as
/// `visits`. As `ranks` it is {1, 2, 0}: gene i is the place of retailer i, as in the paper.
enum class OrderForm { visits, ranks };

struct DepotCrossover {
  Crossover call;
};

struct DepotMutation {
  Mutation call;
};

struct OrderCrossover {
  Crossover call;
  OrderForm form = OrderForm::visits;
};

struct OrderMutation {
  Mutation call;
  OrderForm form = OrderForm::visits;
};

/// How a local search prices genomes, by the run's decoder. The order is in the form `visits`.
class ChildPricing {
 public:
  /// The whole cost, or `unlimited` over the budget. Each call counts as an evaluation.
  virtual double cost(Genes depots, Genes order) = 0;
  /// The routes that have this cost. It counts as one too.
  virtual Solution routes(Genes depots, Genes order) = 0;
  /// Counts work that was done in another way, such as with a pricer, as so many evaluations.
  virtual void count(std::uint64_t evaluations) = 0;
  /// Whether the run has used up its time or its evaluations. The search should then return.
  virtual bool should_stop() = 0;

 protected:
  ~ChildPricing() = default;
};

/// A local search changes both genomes of a child in place. The child keeps the changes only if the
/// decoder then gives it a lower cost. A genome holds no route's ends, so better routes may not.
struct ChildSearch {
  std::function<void(WritableGenes depots, WritableGenes order, ChildPricing&, Random&,
                     const OperatorContext&)>
      call;
};

/// Serves these stops, which are not empty, from this depot, and returns the cost of the routes. It
/// also appends the routes, unless the list is null. The same stops must always give the same.
using SequenceDecoder =
    std::function<double(std::size_t depot, Genes stops, std::vector<Route>* routes)>;

/// Makes a run's decoder. clrip sorts the retailers by depot, adds each depot's opening cost and
/// terms, and caches the costs.
struct Decoding {
  std::function<SequenceDecoder(const OperatorContext&)> call;
};

/// A value for the parameter `depot_crossover`, `depot_mutation`, `order_crossover`,
/// `order_mutation`, `local_search` or `decoder`. The type in `apply` says for which.
struct Operator {
  std::string name;     ///< In lower case, and unlike the parameter's other values.
  std::string summary;  ///< What it does, in one line.
  std::variant<DepotCrossover, DepotMutation, OrderCrossover, OrderMutation, ChildSearch, Decoding>
      apply;
  /// They join those of the algorithm, so each needs a name that no other has.
  std::vector<SettingSpec> parameters = {};
};

}  // namespace clrip
