#include "engine/algorithms/lns/scouting.hpp"

#include <set>

#include "engine/algorithms/lns/allocation.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/savings.hpp"
#include "engine/algorithms/lns/set_walk.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {
namespace {

class Scout {
 public:
  explicit Scout(SearchContext& context)
      : context_(context), sets_(context.sets()), budget_(context.budget()) {}

  /// A start that does not bind the search must not hold it back. Its routes may be far better than
  /// a short cooling makes them, and would hide that other depots are better. So the sets are
  /// scouted as if there were no start.
  std::vector<Candidate> run() {
    Candidate start = context_.admit_start();
    const bool is_bound = context_.parameters().keeps_to_start();
    scout_from(is_bound ? start : Candidate());
    if (!is_bound && !start.solution.routes.empty() && !field_.empty()) weigh(std::move(start));
    return std::move(field_);
  }

 private:
  /// Lets a start into the field if its depots promise as much as the best set's. If not, it is
  /// still the best solution until another beats it.
  void weigh(Candidate start) {
    if (!start.is_feasible()) {
      const Cooling repair = context_.plan(
          context_.with_cheap_depots(sets_.first_set(context_.rows().origins())), start.solution);
      start = context_
                  .improve({&repair, 1},
                           {context_.parameters().scouting, is_any_packed() ? 0 : least_settling()})
                  .front();
    }
    if (!start.is_feasible()) return;
    const Candidate& leader = *std::ranges::min_element(field_, {}, &Candidate::cost);
    const auto estimate = [&](const Candidate& one) {
      const DepotSet used = depots_of(one.solution);
      return sets_.suffices(used) ? sets_.estimate(used) : one.cost;
    };
    if (!leader.is_feasible() || estimate(start) <= (1 + margin_of_a_start) * estimate(leader))
      enter(field_, std::move(start));
  }

  /// Tries sets in the order of their expected cost. Each settles before it is judged, and adds
  /// its neighbours as leads: its real cost, plus the estimated effect of the change.
  void scout_from(Candidate start) {
    const bool builds = context_.instance().retailers.size() > most_retailers_to_insert &&
                        start.solution.routes.empty();
    if (builds && build_by_auction()) return;
    std::vector<RatedSet> rated = rate_sets();
    // The room that a term's limit leaves is only a guess, and must not end the search.
    if (rated.empty() && &sets_.instance() != &context_.instance())
      rated = {{0, sets_.roomiest_set()}};
    if (rated.empty()) return;
    const DepotSet& best = rated.front().depots;
    if (builds && build_on({best, std::vector<double>(best.size())})) {
      if (rated.size() == 1 || best.size() > most_depots_to_scout) return;
      start = field_.front();
    } else {
      context_.measure_scale(best);
    }
    start_with(start, rated, least_settling());
    const double share = context_.parameters().scouting;
    const double settling = std::max(
        least_settling(), std::floor(share * budget_.expected_iterations() / scouted_sets));
    while (budget_.used() < (is_any_packed() ? share : latest_scouting)) {
      const std::vector<Cooling> coolings = take_leads();
      if (coolings.empty()) break;
      follow(settle(coolings, settling));
    }
  }

  /// A set to try, and the candidate to start from.
  struct Lead {
    double known_cost = 0;        ///< The parent's routes, and this set's opening costs.
    double estimated_change = 0;  ///< In the routes' cost.
    DepotSet depots;
    std::size_t parent = 0;
  };

  [[nodiscard]] double least_settling() const {
    const Instance& instance = context_.instance();
    const double usual = least_settling_effort * static_cast<double>(instance.retailers.size()) +
                         least_settling_iterations;
    if (!sets_.weighs_capacities() && !instance.distances && !context_.is_crowded()) return usual;
    const double affordable =
        context_.parameters().scouting * budget_.expected_iterations() / least_tried_sets;
    return std::max(usual, std::min(packing_iterations, std::floor(affordable)));
  }

  std::vector<RatedSet> rate_sets() {
    std::vector<RatedSet> rated =
        sets_.search([&] { return budget_.used() > estimating_share; }, budget_.stop());
    if (rated.empty() || !sets_.weighs_capacities()) return rated;
    return walk_over_sets(sets_.instance(), sets_, rated.front().depots, budget_, estimating_share,
                          context_.random());
  }

  /// Where the demand fills many depots, the auction chooses them. Returns whether that gave a
  /// plan.
  bool build_by_auction() {
    if (!has_depot_capacities(sets_.instance()) ||
        context_.instance().depots.size() <= most_depots_to_scout)
      return false;
    double looseness = 1;
    for (int tries = 0; tries < most_auctions && !budget_.stop().reached();
         ++tries, looseness *= unfilled_growth) {
      const PricedDepots open =
          auction_depots(sets_.instance(), sets_, context_.neighbours(), looseness, budget_.stop());

      if (open.depots.size() <= most_depots_to_scout || !sets_.suffices(open.depots) ||
          !sets_.rules().allows(open.depots))
        return false;
      if (build_on(open)) return true;
    }
    return false;
  }

  /// Puts a plan by the savings method in the field, and returns whether it is feasible.
  bool build_on(const PricedDepots& open) {
    const Instance& instance = context_.instance();
    const std::vector<std::size_t> homes = allocate(sets_.instance(), sets_, open, budget_.stop());

    const Solution built = join_by_savings(instance, context_.distances(), context_.neighbours(),
                                           homes, budget_.stop());
    context_.measure_scale(open.depots, built);
    Cooling cooling = context_.plan(open.depots, built);
    cooling.start = Cooling::Start::part;  // It is only to be priced, and nobody is missing.
    Candidate plan = context_.improve({&cooling, 1}, {.iterations_each = 0}).front();
    // The savings method knows nothing of counts, so its plan may need mending.
    if (!plan.is_feasible() && context_.is_crowded()) {
      plan =
          context_
              .improve({{context_.plan(open.depots, built)}}, {latest_scouting, least_settling()})
              .front();
    }
    if (!plan.is_feasible()) return false;
    enter(field_, std::move(plan));
    return true;
  }

  /// Settles the set of the start, or else the most promising one. The others become leads that
  /// start from it.
  void start_with(const Candidate& start, const std::vector<RatedSet>& rated, double iterations) {
    const DepotSet first = context_.with_cheap_depots(
        context_.parameters().keeps_to_start() ? sets_.first_set() : rated.front().depots);
    settle({{context_.plan(first, start.solution)}}, iterations);
    if (start.is_feasible()) enter(field_, start);
    // That set is often too full to pack at once. One with room to spare needs no search, and stays
    // out of the field, as a last resort. But the estimates know little of a term's limit, so under
    // one the search also comes down from that set.
    std::vector<std::size_t> roomy;
    if (!is_any_packed() && limits_terms(context_.instance())) {
      roomy = settle({{context_.plan(sets_.roomiest_set(), start.solution)}}, iterations);
    } else if (!is_any_packed()) {
      context_.improve({{context_.plan(sets_.roomiest_set(), start.solution)}},
                       {.iterations_each = 0});
    }
    if (!budget_.stop().reached()) leads_ = leads_from(0, rated);
    follow(roomy);
  }

  [[nodiscard]] bool is_any_packed() const {
    return std::ranges::any_of(field_, &Candidate::is_feasible);
  }

  /// The slope of the routes' real cost on their estimate, by least squares.
  double trust_in_estimates() {
    for (const Candidate& one : std::span(field_).subspan(estimates_.size()))
      estimates_.push_back(sets_.estimate(one.depots) - sets_.opening_cost(one.depots));
    std::vector<std::pair<double, double>> points;
    double sum = 0;
    for (std::size_t i = 0; i < field_.size(); ++i) {
      if (!field_[i].is_feasible()) continue;
      points.emplace_back(estimates_[i], field_[i].cost - sets_.opening_cost(field_[i].depots));
      sum += estimates_[i];
    }
    if (sum <= 0) return first_trust;
    const double mean = sum / static_cast<double>(points.size());
    double squares = (weight_of_first_trust * mean) * (weight_of_first_trust * mean);
    double cross_terms = first_trust * squares;
    for (const auto& [estimate, cost] : points) {
      squares += (estimate - mean) * (estimate - mean);
      cross_terms += (estimate - mean) * cost;
    }
    return squares > 0 ? std::clamp(cross_terms / squares, least_trust, most_trust) : first_trust;
  }

  /// A cooling for each of the best leads that have not been tried.
  std::vector<Cooling> take_leads() {
    const double trust = trust_in_estimates();
    const auto expected = [&](const Lead& lead) {
      return lead.known_cost + trust * lead.estimated_change;
    };
    sort_falling(leads_, expected);
    const double best = context_.best().cost;
    const double hopeless = is_any_packed() && tried_.size() >= least_tried_sets
                                ? best + hopeless_margin * std::abs(best)
                                : unlimited;
    std::vector<Cooling> coolings;
    for (; coolings.size() < budget_.width(sets_a_wave) && !leads_.empty() &&
           expected(leads_.back()) <= hopeless;
         leads_.pop_back()) {
      const DepotSet depots = context_.with_cheap_depots(leads_.back().depots);
      if (!tried_.insert(depots).second) continue;
      coolings.push_back(context_.plan(depots, field_[leads_.back().parent].solution));
      coolings.back().start = Cooling::Start::new_set;
    }
    return coolings;
  }

  /// Puts the results in the field, and returns their places. A solution that leaves a depot idle
  /// counts as the set without that depot.
  std::vector<std::size_t> settle(std::span<const Cooling> coolings, double iterations) {
    std::vector<std::size_t> places;
    for (Candidate& result : context_.improve(coolings, {latest_scouting, iterations}))
      places.push_back(enter(field_, std::move(result)));
    return places;
  }

  /// Adds the neighbours of the candidates at these places as leads.
  void follow(const std::vector<std::size_t>& places) {
    std::vector<std::vector<Lead>> found(places.size());
    budget_.spend(places.size(), {},
                  [&](std::size_t task, std::size_t /*member*/, const Allowance& allowance) {
                    if (!allowance.cutoff().reached()) {
                      found[task] = leads_from(
                          places[task],
                          sets_.neighbours(field_[places[task]].depots, allowance.cutoff()));
                    }
                    return 0U;
                  });
    for (const std::vector<Lead>& leads : found)
      leads_.insert(leads_.end(), leads.begin(), leads.end());
  }

  [[nodiscard]] std::vector<Lead> leads_from(std::size_t place,
                                             const std::vector<RatedSet>& sets) const {
    const Candidate& parent = field_[place];
    const double own = sets_.estimate(parent.depots);
    // A set that stays overloaded passes on a high cost, so its leads come last but are not lost.
    const double best = context_.best().cost;
    const double cost =
        parent.is_feasible() ? parent.cost : 2 * own + (best < unlimited ? best : 0);
    std::vector<Lead> leads;
    for (const RatedSet& set : sets) {
      if (!sets_.suffices(set.depots) || tried_.contains(set.depots)) continue;
      const double estimate = sets_.weighs_capacities()
                                  ? sets_.estimate(set.depots, own * (1 + lead_margin))
                                  : set.estimate;
      const double opening = sets_.opening_cost(set.depots) - sets_.opening_cost(parent.depots);
      leads.push_back({cost + opening, estimate - own - opening, set.depots, place});
    }
    return leads;
  }

  SearchContext& context_;
  const DepotSets& sets_;
  Budget& budget_;
  std::vector<Candidate> field_;   ///< Every set that has settled.
  std::vector<double> estimates_;  ///< Of the routes' cost, for the first of those.
  std::vector<Lead> leads_;
  std::set<DepotSet> tried_;
};

}  // namespace

std::vector<Candidate> scout(SearchContext& context) {
  return Scout(context).run();
}

}  // namespace clrip::lns
