#include "engine/algorithms/lns/annealer.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

#include "engine/algorithms/lns/best_keeper.hpp"
#include "engine/algorithms/lns/recreate.hpp"
#include "engine/algorithms/lns/route_pool.hpp"
#include "engine/algorithms/lns/ruin.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {
namespace {

/// A round is so many iterations at one temperature and penalty. The clock is read once a round.
constexpr int iterations_per_temperature = 20;
/// Adding up the totals again takes time in proportion to the instance, so a large one waits a
/// round longer for every so many retailers.
constexpr std::size_t retailers_a_recount = 200;

/// Now and then a ruin is larger, which can dissolve a whole route as small ones never do.
constexpr double chance_of_large_ruin = 0.2;
constexpr double large_ruin_factor = 3;
/// While a depot is overloaded, this share of the steps first look for a pair to exchange.
constexpr double chance_to_relieve = 0.5;
/// A rise of more temperatures than this would pass twice in a billion tries, so it is refused
/// without the cost of a logarithm.
constexpr double hopeless_rise = 20;
/// In units of a short detour. A change below this is rounding.
constexpr double least_change = 1e-9;

/// Routes are collected only after this share of a cooling, since hot solutions have poor ones.
constexpr double collecting_from = 0.3;
/// Bounds the integer program that recombines them.
constexpr std::size_t most_recombined_routes = 8000;

/// A short detour is the way to this neighbour, measured on about so many retailers.
constexpr std::size_t detour_neighbour = 8;
constexpr std::size_t detour_samples = 200;
/// This share of a retailer's cost is added, so that there is a scale where distance costs nothing.
constexpr double cost_share_in_unit = 0.1;
/// Keeps a divisor above zero, and is too small to change any other.
constexpr double tiny = 1e-100;

/// Equal steps up and down bring the penalty to where the search is feasible about half the time.
constexpr double penalty_rise = 1.04;
constexpr double penalty_fall = 0.96;
/// Until the search has found any feasible solution, the penalty rises this fast.
constexpr double urgent_penalty_rise = 1.4;
/// The share of a cooling after which the penalty aims at no overload at all.
constexpr double tolerating_until = 0.7;
/// At first it tolerates this share of the total demand.
constexpr double tolerated_share = 0.0025;
/// A cooling of fewer rounds tolerates nothing, since it needs them all to raise the penalty.
constexpr double fewest_tolerant_rounds = 500;
/// As multiples of the first penalty. Beyond them, the way back would take too many rounds.
constexpr double least_penalty = 1e-2;
constexpr double greatest_penalty = 1e6;
/// Outweighs every cost, yet two overloads can still be compared, as they could not under infinity.
constexpr double forbidding_penalty = 1e100;

template <class Pricer>
class PricedAnnealer final : public Annealer {
 public:
  PricedAnnealer(const Instance& instance, const Distances& distances, const Pricer& pricer,
                 const Parameters& parameters, Budget& budget, Random& random)
      : instance_(instance),
        distances_(distances),
        parameters_(parameters),
        budget_(budget),
        random_(random),
        has_capacities_(has_depot_capacities(instance)),
        neighbours_(instance.retailers.size(), distances),
        routing_(instance, distances, pricer),
        recreate_(instance, distances, neighbours_, routing_, random),
        pool_(instance.retailers.size()) {}

  Candidate anneal(const DepotSet& depots, const Solution& start, Cooling cooling) override {
    begin(depots, start);
    const double first_share = budget_.used();
    const std::uint64_t first_iteration = budget_.done();
    const long double hottest = parameters_.start_temperature * cooling.heat;
    for (std::size_t round = 1;; ++round) {
      const double progress =
          std::max(static_cast<double>(budget_.done() - first_iteration) / cooling.iterations,
                   (budget_.used() - first_share) / (cooling.until - first_share));
      if (first_share >= cooling.until || progress >= 1) break;
      // The temperature falls geometrically from the hottest to the last.
      // Long double, because the double functions differ between processors in their last bit.
      const auto temperature = static_cast<double>(
          unit_ * hottest * std::exp(progress * std::log(parameters_.end_temperature / hottest)));
      is_collecting_ = cooling.collects_routes && progress > collecting_from;
      for (int i = 0; i < iterations_per_temperature; ++i) try_one_change(depots, temperature);
      if (has_capacities_)
        adjust_penalty(routing_.overload(depots) > tolerated_overload(round, progress));
      if (round % (1 + instance_.retailers.size() / retailers_a_recount) == 0) {
        assert(routing_.is_sound());
        routing_.recount();
      }
    }
    if (best_cost_ == unlimited) best_.update(routing_.tours());
    Candidate result{depots, best_.take()};
    if (best_cost_ == unlimited) return result;
    routing_.assign(result.solution);
    result.depots = depots_of(result.solution);
    result.cost = routing_.route_cost() + routing_.opening_cost();
    if (cooling.collects_routes) collect(all_tours());
    return result;
  }

  std::vector<Column> collected_routes(const DepotSet& depots) override {
    std::vector<const RoutePool::Entry*> entries;
    for (const RoutePool::Entry& entry : pool_.entries()) entries.push_back(&entry);
    std::ranges::stable_sort(entries, {}, &RoutePool::Entry::solution_cost);
    // The routes of the best solutions come first. Each is priced as a solution of its own.
    recreate_.use(depots, has_capacities_);
    ColumnSet columns;
    for (const RoutePool::Entry* entry : entries) {
      if (columns.columns().size() >= most_recombined_routes || budget_.stop().reached()) break;
      routing_.assign({{entry->route}});
      if (!std::ranges::binary_search(depots, entry->route.depot)) recreate_.rehome(0, true);
      routing_.commit();
      const auto& tour = routing_.tours().front();
      columns.offer({{tour.depot, {tour.stops.begin(), tour.stops.end()}}, tour.cost});
    }
    return columns.columns();
  }

 private:
  /// Turns the start into a solution that serves everyone from these depots.
  void begin(const DepotSet& depots, const Solution& start) {
    recreate_.use(depots, has_capacities_);
    recreate_.set_penalty(base_penalty_);
    routing_.assign(without_retailers_near_new_depots(start));
    for (const std::uint32_t index : all_tours()) {
      recreate_.rehome(index, !std::ranges::binary_search(depots, routing_.tours()[index].depot));
    }
    serve_the_rest();
    routing_.commit();
    if (unit_ == 0) measure_scale();
    penalty_ = base_penalty_;
    recreate_.set_penalty(penalty_);
    best_ = {};
    best_cost_ = unlimited;
    best_.note_changed(all_tours());
    keep_if_best(depots);
  }

  /// Small changes seldom give a new depot its first route. So the retailers whose nearest depot is
  /// new are taken out of the start, to be served afresh.
  [[nodiscard]] Solution without_retailers_near_new_depots(Solution start) const {
    const DepotSet before = depots_of(start);
    for (Route& route : start.routes) {
      std::erase_if(route.retailers, [&](std::size_t stop) {
        return !std::ranges::binary_search(before, recreate_.nearest_depot(stop));
      });
    }
    return start;
  }

  /// The largest demands go first, and overloading a depot is the last resort.
  void serve_the_rest() {
    std::vector<SiteIndex> rest;
    for (std::size_t stop = 0; stop < instance_.retailers.size(); ++stop) {
      if (routing_.tour_of(stop) == routing_.unserved) rest.push_back(static_cast<SiteIndex>(stop));
    }
    std::ranges::stable_sort(rest, std::greater(),
                             [&](SiteIndex i) { return instance_.retailers[i].demand; });
    recreate_.set_penalty(forbidding_penalty);
    for (const SiteIndex stop : rest) recreate_.insert(stop, budget_.stop().reached());
  }

  /// Temperatures are in units of what a short detour costs, so one setting serves every instance.
  void measure_scale() {
    const std::size_t retailers = instance_.retailers.size();
    double detours = 0;
    double samples = 0;
    for (std::size_t stop = 0; stop < retailers;
         stop += 1 + retailers / detour_samples, ++samples) {
      const auto near = neighbours_.of(stop);
      const double step = distances_(stop, near[std::min(detour_neighbour, near.size() - 1)]);
      const auto& tour = routing_.tours()[routing_.tour_of(stop)];
      detours += std::abs(routing_.pricer().cost(tour.load, tour.length + step) - tour.cost);
    }
    const auto count = static_cast<double>(retailers);
    unit_ = detours / samples + cost_share_in_unit * std::abs(routing_.route_cost()) / count + tiny;
    // At first, overloading a depot by an average retailer costs one unit.
    base_penalty_ = unit_ * count / std::max(total_demand(instance_), tiny);
  }

  /// One iteration: ruin, recreate, and keep the result with the chance exp(-rise / temperature).
  void try_one_change(const DepotSet& depots, double temperature) {
    const auto objective = [&] {
      return routing_.route_cost() + (has_capacities_ ? penalty_ * routing_.overload(depots) : 0);
    };
    const double before = objective();
    budget_.count_iteration();
#ifndef NDEBUG
    const std::uint64_t state_before = routing_.fingerprint();
#endif
    const double size =
        parameters_.removed * (random_.chance(chance_of_large_ruin) ? large_ruin_factor : 1);
    const std::size_t retailers = instance_.retailers.size();
    const bool relieves = has_capacities_ && routing_.overload(depots) > 0 &&
                          random_.chance(chance_to_relieve) &&
                          ruin_to_relieve(routing_, distances_, retailers, random_, removed_);
    if (!relieves) {
      ruin(routing_, neighbours_, retailers, size, random_, removed_);
      recreate_.choose_order(removed_);
    }
    for (const SiteIndex stop : removed_) recreate_.insert(stop);
    for (const std::uint32_t index : routing_.touched()) recreate_.rehome(index);
    const double rise = objective() - before;
    if (rise > 0 && (rise > hopeless_rise * temperature ||
                     rise > -temperature * std::log(1.0L - random_.unit()))) {
      routing_.undo();
      assert(routing_.fingerprint() == state_before);
      return;
    }
    best_.note_changed(routing_.touched());
    if (is_collecting_ && std::abs(rise) > least_change * unit_) collect(routing_.touched());
    routing_.commit();
    keep_if_best(depots);
  }

  void keep_if_best(const DepotSet& depots) {
    const double cost = routing_.route_cost() + routing_.opening_cost();
    if (cost >= best_cost_ - least_change * unit_ ||
        (has_capacities_ && routing_.overload(depots) > 0))
      return;
    best_cost_ = cost;
    has_packed_ = true;
    best_.update(routing_.tours());
  }

  /// Where the depots are full to the last unit, only a penalty that freezes the search keeps it
  /// feasible. So the penalty at first aims at a small overload, and only later at none.
  [[nodiscard]] double tolerated_overload(std::size_t round, double progress) const {
    if (static_cast<double>(round) < fewest_tolerant_rounds * progress) return 0;
    return first_tolerance_ * std::max(0.0, 1 - progress / tolerating_until);
  }

  void adjust_penalty(bool is_overloaded) {
    const double rise = has_packed_ ? penalty_rise : urgent_penalty_rise;
    penalty_ = std::clamp(penalty_ * (is_overloaded ? rise : penalty_fall),
                          least_penalty * base_penalty_, greatest_penalty * base_penalty_);
    recreate_.set_penalty(penalty_);
  }

  void collect(std::span<const std::uint32_t> tours) {
    for (const std::uint32_t index : tours) {
      const auto& tour = routing_.tours()[index];
      pool_.offer(tour.depot, tour.stops, tour.length,
                  routing_.route_cost() + routing_.opening_cost());
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> all_tours() const {
    std::vector<std::uint32_t> all(routing_.tours().size());
    std::iota(all.begin(), all.end(), 0U);
    return all;
  }

  const Instance& instance_;
  const Distances& distances_;
  const Parameters& parameters_;
  Budget& budget_;
  Random& random_;
  bool has_capacities_;
  double first_tolerance_ = tolerated_share * total_demand(instance_);
  Neighbours neighbours_;
  Routing<Pricer> routing_;
  Recreate<Pricer> recreate_;
  RoutePool pool_;
  std::vector<SiteIndex> removed_;
  double unit_ = 0;  ///< The cost of a short detour; 0 until the first cooling measures it.
  double base_penalty_ = 0;
  double penalty_ = 0;
  bool is_collecting_ = false;
  bool has_packed_ = false;
  BestKeeper best_;
  double best_cost_ = unlimited;
};

}  // namespace

std::unique_ptr<Annealer> make_annealer(const Instance& instance, const Distances& distances,
                                        const Parameters& parameters, Budget& budget,
                                        Random& random) {
  return with_pricer(instance.model,
                     [&]<class Pricer>(const Pricer& pricer) -> std::unique_ptr<Annealer> {
                       return std::make_unique<PricedAnnealer<Pricer>>(instance, distances, pricer,
                                                                       parameters, budget, random);
                     });
}

}  // namespace clrip::lns
