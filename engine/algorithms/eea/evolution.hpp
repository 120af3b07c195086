#pragma once

// The state and the steps of one run of `eea`, `sea` or `ga`.
//
// A solution has two halves: genome `l` gives each retailer's depot, and genome `r` its rank in the
// visiting order. The paper's names are used for the three grids. Pop-L and Pop-R hold single
// halves, and Pop-LR holds whole pairs, the endosymbionts. NL and NR are the members of Pop-L and
// Pop-R in the current neighbourhood.

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "engine/algorithms/eea/gene_bank.hpp"
#include "engine/algorithms/eea/observer.hpp"
#include "engine/algorithms/eea/selection.hpp"

namespace clrip::eea {

/// Which populations evolve. EEA has both kinds; SEA and the plain GA each keep one of them.
enum class Populations {
  both,
  halves,  ///< Pop-L and Pop-R only, so a generation has no steps 4, 6 and 9.
  wholes,  ///< Pop-LR only, full from the start, so a generation is step 9 alone.
};

/// The defaults are the paper's (4.1, 4.2).
struct Parameters {
  Populations populations = Populations::both;
  double heuristic_rate = 0.3;
  double crossover_rate = 0.3;
  double mutation_rate = 0.05;
  std::size_t neighborhood = 3;
  std::size_t grid = 10;
  std::size_t steps_per_generation = 20;
  std::size_t population = 100;  ///< Takes the place of the three above where there are no halves.
  std::size_t generations = 10'000;
  /// The run ends after the step in which it has asked for this many costs. Cached costs count too,
  /// so that switching the cache off changes no result.
  std::uint64_t max_evaluations = std::numeric_limits<std::uint64_t>::max();
  double local_search_rate = 0.1;
  bool cache = true;
  ChosenOperators operators = papers_operators();
  Settings settings = {};  ///< For the operators.
  Listener listener = {};

  /// The members that each population has room for.
  [[nodiscard]] std::size_t cells() const {
    return populations == Populations::wholes ? population : grid * grid;
  }
};

/// The endosymbiotic evolutionary algorithm; the step numbers are those of section 3.2.
class Evolution {
 public:
  /// Steps 1 and 2: builds and prices the first population. It prices at least one pair even if
  /// stopped, so `best` always has a solution. Keeps references to all but `parameters`.
  Evolution(const Instance& instance, const Parameters& parameters, Random& random,
            const Stop& stop, Trace& trace);

  /// Steps 3 to 9. Returns false once the stop or `max_evaluations` has cut the search short.
  bool run_generation();

  /// The cheapest pair ever evaluated, decoded into routes.
  SearchResult best() { return bank_.best(); }

 private:
  using Cell = std::uint32_t;
  using Cells = std::span<const Cell>;
  using Grid = std::vector<GenomeId>;

  /// Where the two halves of the potential endosymbiont stand in the neighbourhood.
  struct Candidate {
    std::size_t l = 0;
    std::size_t r = 0;
    double cost = 0;
  };

  void fill_populations(const Instance& instance);
  void visit_neighbourhood();
  void enter_neighbourhood();
  template <Half half>
  void compete(Cell endosymbiont);
  Candidate find_candidate();
  void challenge(const Candidate& candidate);
  template <Half half>
  void evolve_neighbourhood();
  void evolve_endosymbionts();
  void search_locally(GenomeId& l, GenomeId& r, double& cost);
  void record_generation();

  template <Half... halves>
  void breed(std::size_t count);
  template <Half... halves>
  void note_births(Observer::Birth birth, std::size_t count);
  void make_room();
  bool should_stop();
  [[nodiscard]] bool is_sound() const;

  template <Half half>
  Grid& children() {
    return pick<half>(children_l_, children_r_);
  }

  Parameters parameters_;
  Random& random_;
  const Stop& stop_;
  Trace& trace_;
  Distances distances_;
  GeneBank bank_;
  RankSelection selection_;
  std::uint64_t evaluations_between_checks_;
  std::uint64_t next_check_ = 0;
  bool is_stopped_ = false;
  std::size_t generation_ = 0;
  std::optional<Observer> observer_;  ///< Only in a generation that gives a point of the series.

  Grid pop_l_;
  Grid pop_r_;
  Grid pop_lr_l_;
  Grid pop_lr_r_;
  std::vector<double> pop_lr_costs_;
  std::vector<Cell> occupied_;  ///< The cells of Pop-LR in use, oldest first.

  std::vector<Cell> neighbourhoods_;  ///< For each cell, its w * w cells with the centre last.
  Cells here_;
  std::vector<Cell> endosymbionts_here_;
  Grid nl_;
  Grid nr_;
  std::vector<double> nl_costs_;
  std::vector<double> nr_costs_;
  Grid children_l_;
  Grid children_r_;
  Grid parents_l_;  ///< What the children were, for the observer.
  Grid parents_r_;
  std::vector<double> endosymbiont_costs_;
};

}  // namespace clrip::eea
