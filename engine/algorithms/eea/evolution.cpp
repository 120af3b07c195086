#include "engine/algorithms/eea/evolution.hpp"

#include <algorithm>
#include <cassert>

#include "engine/algorithms/hm/construction.hpp"

namespace clrip::eea {
namespace {

/// These three size the gene bank. One round of breeding can use up three new genomes of each half
/// for a cell: crossover makes a child, and mutation and local search each a changed copy.
std::size_t births_per_cell(const Parameters& parameters) {
  return parameters.operators[local_search_kind] == nullptr ? 2 : 3;
}
/// A cell holds at most two genomes of each half: one in its own grid, and one in Pop-LR.
constexpr std::size_t alive_per_cell = 2;
/// Freeing genomes empties the cache, so the bank has this many more, to make that rare.
constexpr std::size_t spare_genomes = 1024;

constexpr std::string_view series_topic = "generation";

/// Lists, for each cell in turn, the `width` by `width` cells round it, with the centre last. The
/// grid wraps round at its edges.
std::vector<std::uint32_t> neighbourhoods_of(std::size_t side, std::size_t width) {
  std::vector<std::uint32_t> cells;
  for (std::size_t centre = 0; centre < side * side; ++centre) {
    for (std::size_t i = 0; i < width * width; ++i) {
      const std::size_t row = (centre / side + side + i / width - width / 2) % side;
      const std::size_t column = (centre % side + side + i % width - width / 2) % side;
      const std::size_t cell = row * side + column;
      if (cell != centre) cells.push_back(static_cast<std::uint32_t>(cell));
    }
    cells.push_back(static_cast<std::uint32_t>(centre));
  }
  return cells;
}

/// The position of the lowest cost; the first one wins a tie.
std::size_t cheapest(std::span<const double> costs) {
  std::size_t best = 0;
  double least = costs[0];
  for (std::size_t i = 1; i < costs.size(); ++i) {
    best = costs[i] < least ? i : best;
    least = std::min(least, costs[i]);
  }
  return best;
}

}  // namespace

Evolution::Evolution(const Instance& instance, const Parameters& parameters, Random& random,
                     const Stop& stop, Trace& trace)
    : parameters_(parameters),
      random_(random),
      stop_(stop),
      trace_(trace),
      distances_(instance),
      bank_({instance, distances_, parameters_.settings},
            {(births_per_cell(parameters) + alive_per_cell) * parameters.cells() + spare_genomes,
             parameters.cache, parameters.operators, parameters.listener},
            trace),
      selection_(parameters.cells()),
      evaluations_between_checks_(10'000 / instance.retailers.size()),
      pop_l_(parameters.cells(), GenomeId::none),
      pop_r_(pop_l_),
      pop_lr_l_(pop_l_),
      pop_lr_r_(pop_l_),
      pop_lr_costs_(pop_l_.size()),
      neighbourhoods_(neighbourhoods_of(parameters.grid, parameters.neighborhood)),
      nl_(parameters.neighborhood * parameters.neighborhood),
      nr_(nl_),
      nl_costs_(nl_.size()),
      nr_costs_(nl_.size()),
      children_l_(pop_l_),
      children_r_(pop_l_) {
  occupied_.reserve(pop_l_.size());
  endosymbionts_here_.reserve(nl_.size());
  endosymbiont_costs_.reserve(pop_l_.size());
  fill_populations(instance);
}

bool Evolution::run_generation() {
  ++generation_;
  if (trace_.series() != nullptr && trace_.series()->is_due(series_topic, bank_.requests() + 1))
    observer_.emplace(bank_);
  if (parameters_.populations == Populations::wholes) {
    if (should_stop()) return false;
  } else {
    for (std::size_t step = 0; step < parameters_.steps_per_generation; ++step) {  // Step 8
      if (should_stop()) return false;
      visit_neighbourhood();
    }
  }
  if (parameters_.populations != Populations::halves) evolve_endosymbionts();  // Step 9
  assert(is_sound());
  if (observer_) record_generation();
  return !stop_.reached();
}

void Evolution::record_generation() {
  Metrics values = {{"generation", static_cast<double>(generation_)}};
  if (parameters_.populations != Populations::wholes)
    observer_->describe_halves(pop_l_, pop_r_, values);
  if (parameters_.populations != Populations::halves) {
    Grid l;
    Grid r;
    std::vector<double> costs;
    for (const Cell cell : occupied_) {
      l.push_back(pop_lr_l_[cell]);
      r.push_back(pop_lr_r_[cell]);
      costs.push_back(pop_lr_costs_[cell]);
    }
    observer_->describe_wholes(l, r, costs, values);
    values["pop_lr_fill"] = static_cast<double>(l.size()) / static_cast<double>(pop_l_.size());
  }
  observer_->describe_operators(values);
  trace_.series()->add(series_topic, {bank_.requests(), trace_.cpu_seconds(), std::move(values)});
  observer_.reset();
}

void Evolution::fill_populations(const Instance& instance) {
  for (Cell cell = 0; cell < pop_l_.size() && !is_stopped_; ++cell) {
    const Pair pair =  // Step 1
        random_.chance(parameters_.heuristic_rate)
            ? bank_.adopt(construct(instance, distances_, Splitting::on, random_, stop_).solution)
            : bank_.draw(random_);
    const double cost = bank_.cost(pair.l, pair.r);  // Step 2
    if (parameters_.populations == Populations::wholes) {
      pop_lr_l_[cell] = pair.l;
      pop_lr_r_[cell] = pair.r;
      pop_lr_costs_[cell] = cost;
      occupied_.push_back(cell);
    } else {  // The halves need not keep the cost, since step 5 renews every fitness.
      pop_l_[cell] = pair.l;
      pop_r_[cell] = pair.r;
    }
    is_stopped_ = stop_.reached() || bank_.requests() >= parameters_.max_evaluations;
  }
}

void Evolution::visit_neighbourhood() {
  make_room();
  enter_neighbourhood();                                 // Step 3
  for (const Cell endosymbiont : endosymbionts_here_) {  // Step 4
    compete<Half::l>(endosymbiont);
    compete<Half::r>(endosymbiont);
  }
  const Candidate candidate = find_candidate();                            // Step 5
  if (parameters_.populations == Populations::both) challenge(candidate);  // Step 6
  // Without endosymbionts, this pair is the only whole that a step has.
  if (parameters_.populations == Populations::halves) {
    double cost = candidate.cost;
    search_locally(nl_[candidate.l], nr_[candidate.r], cost);
    if (cost < candidate.cost) nl_costs_[candidate.l] = nr_costs_[candidate.r] = cost;
  }
  evolve_neighbourhood<Half::l>();  // Step 7
  evolve_neighbourhood<Half::r>();
}

/// Step 3: picks a random cell, and copies the members round it into NL and NR. Steps 4 to 6 work
/// on those copies, and step 7 writes the grids.
void Evolution::enter_neighbourhood() {
  here_ = Cells(neighbourhoods_).subspan(random_.below(pop_l_.size()) * nl_.size(), nl_.size());
  endosymbionts_here_.clear();
  for (std::size_t i = 0; i < here_.size(); ++i) {
    nl_[i] = pop_l_[here_[i]];
    nr_[i] = pop_r_[here_[i]];
    if (pop_lr_l_[here_[i]] != GenomeId::none) endosymbionts_here_.push_back(here_[i]);
  }
}

/// Step 4: the endosymbiont tries each neighbour in place of its own `half`. If the best of them
/// lowers its cost, the two trade places.
template <Half half>
void Evolution::compete(Cell endosymbiont) {
  Grid& rivals = pick<half>(nl_, nr_);
  std::vector<double>& costs = pick<half>(nl_costs_, nr_costs_);
  bank_.price_each<half>(rivals, pick<half>(pop_lr_r_, pop_lr_l_)[endosymbiont], costs);
  const std::size_t best = cheapest(costs);
  if (costs[best] >= pop_lr_costs_[endosymbiont]) return;
  pop_lr_costs_[endosymbiont] = costs[best];
  std::swap(rivals[best], pick<half>(pop_lr_l_, pop_lr_r_)[endosymbiont]);
}

/// Step 5: prices every `l` with one random `r`, and every `r` with one random `l`. These costs are
/// the fitness for step 7. Returns the cheapest of the pairs.
Evolution::Candidate Evolution::find_candidate() {
  const std::size_t partner_r = random_.below(nr_.size());
  const std::size_t partner_l = random_.below(nl_.size());
  bank_.price_each<Half::l>(nl_, nr_[partner_r], nl_costs_);
  bank_.price_each<Half::r>(nr_, nl_[partner_l], nr_costs_);
  if (observer_) [[unlikely]] {
    observer_->note_fitness(Half::l, nl_costs_);
    observer_->note_fitness(Half::r, nr_costs_);
  }
  const std::size_t l = cheapest(nl_costs_);
  const std::size_t r = cheapest(nr_costs_);
  return nl_costs_[l] <= nr_costs_[r] ? Candidate{l, partner_r, nl_costs_[l]}
                                      : Candidate{partner_l, r, nr_costs_[r]};
}

/// Step 6: if the neighbourhood has no endosymbiont, the candidate becomes one at the centre, and
/// leaves a hole in NL and in NR. Otherwise it replaces the worst endosymbiont if it is cheaper,
/// and the loser's halves take its places in NL and NR.
void Evolution::challenge(const Candidate& candidate) {
  Cell target = here_.back();
  double displaced_cost = unlimited;  // An empty cell, which selection leaves out.
  if (endosymbionts_here_.empty()) {
    occupied_.push_back(target);
  } else {
    target = *std::ranges::max_element(endosymbionts_here_, {},
                                       [&](Cell cell) { return pop_lr_costs_[cell]; });
    displaced_cost = pop_lr_costs_[target];
    if (candidate.cost >= displaced_cost) return;
  }
  std::swap(pop_lr_l_[target], nl_[candidate.l]);
  std::swap(pop_lr_r_[target], nr_[candidate.r]);
  pop_lr_costs_[target] = candidate.cost;
  nl_costs_[candidate.l] = displaced_cost;
  nr_costs_[candidate.r] = displaced_cost;
}

/// Step 7: the best member moves to the centre unchanged. Every other cell gets a child of parents
/// drawn by rank. A hole left by step 6 ranks last and is never drawn.
template <Half half>
void Evolution::evolve_neighbourhood() {
  const Grid& members = pick<half>(nl_, nr_);
  Grid& population = pick<half>(pop_l_, pop_r_);
  const std::size_t others = members.size() - 1;
  selection_.rank(pick<half>(nl_costs_, nr_costs_));
  if (members[selection_.worst()] == GenomeId::none) selection_.leave_out_worst();
  assert(members[selection_.worst()] != GenomeId::none);
  for (std::size_t i = 0; i < others; ++i) children<half>()[i] = members[selection_.draw(random_)];
  breed<half>(others);
  for (std::size_t i = 0; i < others; ++i) population[here_[i]] = children<half>()[i];
  population[here_.back()] = members[selection_.best()];  // Section 3.6
}

/// Step 9: the best endosymbiont stays in its cell, and children replace all the others.
void Evolution::evolve_endosymbionts() {
  make_room();
  endosymbiont_costs_.clear();
  for (const Cell cell : occupied_) endosymbiont_costs_.push_back(pop_lr_costs_[cell]);
  selection_.rank(endosymbiont_costs_);
  const std::size_t others = occupied_.size() - 1;
  for (std::size_t i = 0; i < others; ++i) {
    const Cell parent = occupied_[selection_.draw(random_)];
    children_l_[i] = pop_lr_l_[parent];
    children_r_[i] = pop_lr_r_[parent];
  }
  breed<Half::l, Half::r>(others);
  for (std::size_t i = 0; i < others; ++i) {
    const Cell cell = occupied_[i < selection_.best() ? i : i + 1];
    pop_lr_l_[cell] = children_l_[i];
    pop_lr_r_[cell] = children_r_[i];
    pop_lr_costs_[cell] = bank_.cost(children_l_[i], children_r_[i]);
    search_locally(pop_lr_l_[cell], pop_lr_r_[cell], pop_lr_costs_[cell]);
  }
}

inline void Evolution::search_locally(GenomeId& l, GenomeId& r, double& cost) {
  if (parameters_.operators[local_search_kind] == nullptr) [[likely]]
    return;
  if (!random_.chance(parameters_.local_search_rate) || should_stop()) return;
  Pair pair{l, r};
  const bool has_gained = bank_.improve(pair, cost, random_, [this] { return should_stop(); });
  l = pair.l;
  r = pair.r;
  if (observer_) observer_->note_search(has_gained);
}

/// Turns the first `count` selected parents into children, in place. Each adjacent pair is crossed
/// with chance Pc, and each child is then mutated with chance Pm. Where both halves are bred, one
/// draw decides for both.
template <Half... halves>
void Evolution::breed(std::size_t count) {
  if (observer_) [[unlikely]] {
    parents_l_ = children_l_;
    parents_r_ = children_r_;
  }
  for (std::size_t i = 0; i + 1 < count; i += 2) {
    if (!random_.chance(parameters_.crossover_rate)) continue;
    (bank_.cross<halves>(children<halves>()[i], children<halves>()[i + 1], random_), ...);
  }
  if (observer_) [[unlikely]]
    note_births<halves...>(Observer::Birth::crossover, count);
  for (std::size_t i = 0; i < count; ++i) {
    if (!random_.chance(parameters_.mutation_rate)) continue;
    (bank_.mutate<halves>(children<halves>()[i], random_), ...);
  }
  if (observer_) [[unlikely]]
    note_births<halves...>(Observer::Birth::mutation, count);
}

/// Shows the observer how the first `count` children have changed since its last look.
template <Half... halves>
void Evolution::note_births(Observer::Birth birth, std::size_t count) {
  using Members = Observer::Members;
  const std::size_t partners = sizeof...(halves) == 2 ? count : 0;
  (observer_->note_births(halves, birth, Members(pick<halves>(parents_l_, parents_r_)).first(count),
                          children<halves>(),
                          Members(pick<halves>(parents_r_, parents_l_)).first(partners)),
   ...);
  parents_l_ = children_l_;
  parents_r_ = children_r_;
}

/// What holds between steps: the grids of halves have no hole, `occupied_` lists exactly the cells
/// of Pop-LR that are in use, and none of those is cheaper than the best pair.
bool Evolution::is_sound() const {
  const auto holes_in = [](const Grid& grid) {
    return static_cast<std::size_t>(std::ranges::count(grid, GenomeId::none));
  };
  const std::size_t cells = pop_l_.size();
  const std::size_t holes = parameters_.populations == Populations::wholes ? cells : 0;
  return holes_in(pop_l_) == holes && holes_in(pop_r_) == holes &&
         holes_in(pop_lr_l_) == cells - occupied_.size() &&
         std::ranges::all_of(occupied_, [&](Cell cell) {
           return pop_lr_l_[cell] != GenomeId::none && pop_lr_r_[cell] != GenomeId::none &&
                  pop_lr_costs_[cell] >= bank_.best_cost();
         });
}

/// Frees the genomes that no grid holds, if the next round of breeding could otherwise run out.
void Evolution::make_room() {
  if (bank_.has_room_for(births_per_cell(parameters_) * pop_l_.size())) return;
  bank_.free_all_but(pop_l_, pop_r_, pop_lr_l_, pop_lr_r_);
}

/// Reads the clock only after a number of decodings, because a step whose costs are all cached
/// takes little longer than reading the clock.
bool Evolution::should_stop() {
  if (!is_stopped_ && bank_.evaluations() >= next_check_) {
    next_check_ = bank_.evaluations() + evaluations_between_checks_;
    is_stopped_ = stop_.reached();
  }
  return is_stopped_ || bank_.requests() >= parameters_.max_evaluations;
}

}  // namespace clrip::eea
