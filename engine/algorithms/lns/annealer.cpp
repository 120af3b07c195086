#include "engine/algorithms/lns/annealer.hpp"

#include <cmath>
#include <numeric>

#include "engine/algorithms/lns/recreate.hpp"
#include "engine/algorithms/lns/route_pool.hpp"
#include "engine/algorithms/lns/ruin.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {
namespace {

constexpr int iterations_per_temperature = 20;
constexpr std::size_t most_recombined_routes = 8000;

/// Follows the best solution of a cooling by copying only the routes changed since the last one.
class BestKeeper {
 public:
  void note_changed(std::span<const std::uint32_t> tours) {
    for (const std::uint32_t index : tours) {
      if (index >= routes_.size()) {
        routes_.resize(index + 1);
        is_stale_.resize(index + 1);
      }
      if (std::exchange(is_stale_[index], 1) == 0) stale_.push_back(index);
    }
  }

  void update(const auto& tours) {
    for (const std::uint32_t index : stale_) {
      routes_[index].depot = tours[index].depot;
      routes_[index].retailers.assign(tours[index].stops.begin(), tours[index].stops.end());
      is_stale_[index] = 0;
    }
    stale_.clear();
  }

  Solution take() {
    std::erase_if(routes_, [](const Route& route) { return route.retailers.empty(); });
    return {std::move(routes_)};
  }

 private:
  std::vector<Route> routes_;
  std::vector<std::uint8_t> is_stale_;
  std::vector<std::uint32_t> stale_;
};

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
      // Long double, because the double functions differ between processors in their last bit.
      const auto temperature = static_cast<double>(
          unit_ * hottest * std::exp(progress * std::log(parameters_.end_temperature / hottest)));
      is_collecting_ = cooling.collects_routes && progress > 0.3;
      for (int i = 0; i < iterations_per_temperature; ++i) try_one_change(depots, temperature);
      if (has_capacities_) adjust_penalty(routing_.overload(depots) > 0);
      if (round % (1 + instance_.retailers.size() / 200) == 0) routing_.recount();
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

  /// Small changes seldom give a new depot its first route, so those nearest to it start afresh.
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
    recreate_.set_penalty(1e100);
    for (const SiteIndex stop : rest) recreate_.insert(stop, budget_.stop().reached());
  }

  /// Temperatures are in units of what a short detour costs, so one setting serves every instance.
  void measure_scale() {
    const std::size_t retailers = instance_.retailers.size();
    double detours = 0;
    double samples = 0;
    for (std::size_t stop = 0; stop < retailers; stop += 1 + retailers / 200, ++samples) {
      const auto near = neighbours_.of(stop);
      const double step = distances_(stop, near[std::min<std::size_t>(8, near.size() - 1)]);
      const auto& tour = routing_.tours()[routing_.tour_of(stop)];
      detours += std::abs(routing_.pricer().cost(tour.load, tour.length + step) - tour.cost);
    }
    const auto count = static_cast<double>(retailers);
    unit_ = detours / samples + 0.1 * std::abs(routing_.route_cost()) / count + 1e-100;
    base_penalty_ = unit_ * count / std::max(total_demand(instance_), 1e-100);
  }

  void try_one_change(const DepotSet& depots, double temperature) {
    const auto objective = [&] {
      return routing_.route_cost() + (has_capacities_ ? penalty_ * routing_.overload(depots) : 0);
    };
    const double before = objective();
    budget_.count_iteration();
    // An occasional large ruin can dissolve a whole route, which small ones never do.
    const double size = parameters_.removed * (random_.chance(0.2) ? 3 : 1);
    ruin(routing_, neighbours_, instance_.retailers.size(), size, random_, removed_);
    recreate_.choose_order(removed_);
    for (const SiteIndex stop : removed_) recreate_.insert(stop);
    for (const std::uint32_t index : routing_.touched()) recreate_.rehome(index);
    const double rise = objective() - before;
    if (rise > 0 &&
        (rise > 20 * temperature || rise > -temperature * std::log(1.0L - random_.unit()))) {
      routing_.undo();
      return;
    }
    best_.note_changed(routing_.touched());
    if (is_collecting_ && std::abs(rise) > 1e-9 * unit_) collect(routing_.touched());
    routing_.commit();
    keep_if_best(depots);
  }

  void keep_if_best(const DepotSet& depots) {
    const double cost = routing_.route_cost() + routing_.opening_cost();
    if (cost >= best_cost_ - 1e-9 * unit_ || (has_capacities_ && routing_.overload(depots) > 0))
      return;
    best_cost_ = cost;
    best_.update(routing_.tours());
  }

  /// Aims at a search that is feasible about half the time.
  void adjust_penalty(bool is_overloaded) {
    penalty_ = std::clamp(penalty_ * (is_overloaded ? 1.04 : 0.96), 1e-2 * base_penalty_,
                          1e6 * base_penalty_);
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
  Neighbours neighbours_;
  Routing<Pricer> routing_;
  Recreate<Pricer> recreate_;
  RoutePool pool_;
  std::vector<SiteIndex> removed_;
  double unit_ = 0;
  double base_penalty_ = 0;
  double penalty_ = 0;
  bool is_collecting_ = false;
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
