#include "engine/algorithms/lns/annealer.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

#include "engine/algorithms/lns/best_keeper.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/dispatcher.hpp"
#include "engine/algorithms/lns/lenient_pricer.hpp"
#include "engine/algorithms/lns/penalties.hpp"
#include "engine/algorithms/lns/recreate.hpp"
#include "engine/algorithms/lns/relinking.hpp"
#include "engine/algorithms/lns/ruin.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/order.hpp"
#include "engine/support/portable_math.hpp"

namespace clrip::lns {
namespace {

/// Whether the model's own pricer has more limits on a route than its capacity.
bool limits_routes(const Model& model) {
  return with_pricer(
      model, []<class Pricer>(const Pricer& /*pricer*/) { return Pricer::refuses_long_routes; });
}

template <SearchPricer Pricer>
class PricedAnnealer final : public Annealer {
 public:
  PricedAnnealer(const Instance& instance, const Distances& distances,
                 std::span<const Distances> softened, const Neighbours& neighbours,
                 const SideRows& rows, const Pricer& pricer)
      : instance_(instance),
        roads_(distances),
        softened_(softened),
        soft_(softened.empty() ? std::nullopt : std::optional(distances)),
        distances_(soft_ ? *soft_ : distances),
        neighbours_(neighbours),
        rows_(rows),
        rules_(instance),
        has_capacities_(has_depot_capacities(instance)),
        do_vehicles_compete_(vehicles_compete(instance)),
        doubtful_room_(most_drift * total_demand(instance)),
        is_rugged_(limits_routes(instance.model) || instance.distances != nullptr),
        boldness_(instance.distances || instance.retailers.size() <= most_retailers_to_be_bold
                      ? bold
                      : wary),
        routing_(instance, distances_, rows, pricer),
        dispatcher_(instance, routing_, random_),
        homes_(instance.retailers.size(), distances_, routing_),
        recreate_(instance, distances_, neighbours, routing_, homes_, random_),
        relinking_(distances_, routing_) {}

  Scale measure(const DepotSet& depots, const Solution& solution, const Stop& stop) override {
    homes_.use(depots, has_capacities_ || is_rugged_, stop);
    routing_.ledger().set_tariffs(plain_tariffs(rows_));
    routing_.assign(solution);
    random_ = Random(0);
    serve_the_rest(stop);
    const std::size_t retailers = instance_.retailers.size();
    const double far = far_way();
    double detours = 0;
    double samples = 0;
    for (std::size_t at = 0; at < retailers; at += 1 + retailers / detour_samples, ++samples) {
      const auto near = neighbours_.of(at);
      std::size_t rank = std::min(detour_neighbour, near.size() - 1);
      while (rank > 0 && distances_(at, near[rank]) > far) --rank;
      const double step = distances_(at, near[rank]);
      const auto& tour = routing_.tours()[routing_.tour_of(at)];
      // A tour at its limit is measured by the same step backwards.
      const bool may_grow = is_allowed(tour.load, tour.length + step);
      const double length = may_grow ? tour.length + step : std::max(tour.length - step, 0.0);
      if (is_typical(tour, far))
        detours += std::abs(routing_.pricer().cost(tour.load, length) - tour.cost);
    }
    const double route_cost = typical_route_cost(far);
    const auto count = static_cast<double>(retailers);
    const double detour =
        detours / samples + cost_share_in_detour * std::abs(route_cost) / count + tiny;
    return {detour, detour * count / std::max(total_demand(instance_), tiny), is_crowded()};
  }

  Cooled anneal(const Cooling& cooling, const Allowance& allowance, bool is_watched) override {
    changes_ = 0;
    begin(cooling, allowance.cutoff());
    const Schedule& schedule = cooling.schedule;
    bool is_squeezed = cooling.squeeze.has_value();
    if (is_squeezed) routing_.squeeze(*cooling.squeeze);
    for (std::size_t round = 1;; ++round) {
      const double used = allowance.used(static_cast<double>(result_.iterations));
      if (is_squeezed && used >= squeezing_until) {
        is_squeezed = false;
        routing_.end_squeeze();
        keep_if_best();
      }
      if (used >= 1) break;
      const double progress = schedule.from + used * (schedule.to - schedule.from);
      if (soft_)
        soften(static_cast<std::size_t>(std::min(progress / soft_until, 1.0) *
                                        static_cast<double>(softened_.size())));
      const double temperature =
          cooling.scale.detour *
          geometrically_between(schedule.hottest, schedule.coldest, progress);
      is_urgent_ =
          best_cost_ == unlimited && cooling.urgent_from && progress >= *cooling.urgent_from;
      is_collecting_ = cooling.collects_routes && (soft_ || progress > collecting_from);
      const auto steps = static_cast<int>(std::min<double>(
          iterations_a_round, allowance.iterations() - static_cast<double>(result_.iterations)));
      for (int step = 0; step < steps; ++step) try_one_change(temperature);
      result_.iterations += static_cast<std::uint64_t>(steps);
      if (is_watched && used * glimpses_a_cooling >= static_cast<double>(result_.glimpses.size()))
        take_glimpse(temperature);
      const Round state{progress, (progress - schedule.from) / static_cast<double>(round),
                        is_urgent_};
      adjust_penalties(routing_.ledger().shared_rows(), state);
      if (has_capacities_) adjust_penalties(cooling.depots, state);
      if (round % (1 + served_.size() / retailers_a_recount) == 0) {
        assert(routing_.is_sound());
        routing_.recount();
        if (assign_vehicles(true)) keep_if_best();
      }
    }
    if (soft_) soften(softened_.size());
    return finish();
  }

  std::vector<Column> columns(const DepotSet& depots, std::span<const RoutePool::Entry> routes,
                              const Stop& stop) override {
    // A routing of its own has one tour, and so is quick to clear.
    Routing<Pricer> alone(instance_, distances_, rows_, routing_.pricer());
    Homes<Pricer> homes(instance_.retailers.size(), distances_, alone);
    homes.use(depots, has_capacities_ || is_rugged_, stop);
    const std::vector<std::size_t> counts =
        counts_vehicles(instance_) ? vehicle_counts(instance_) : std::vector<std::size_t>();
    ColumnSet columns;
    for (const RoutePool::Entry& entry : routes) {
      if (stop.reached()) break;
      alone.assign({{entry.route}});
      if (!std::ranges::binary_search(depots, entry.route.depot)) homes.rehome(0, true);
      alone.commit();
      if (is_overlong(alone.tours().front())) continue;
      Column column{{}, alone.price(alone.tours().front().load, alone.tours().front().length)};
      alone.tours().front().copy_to(column.route);
      if constexpr (has_terms) {
        if (routing_.limits_amounts()) {
          offer_within_limits(alone.tours().front(), column, columns);
          continue;
        }
      }
      if (counts.empty()) columns.offer(column);
      if constexpr (has_vehicles) offer_by_type(alone.tours().front(), counts, column, columns);
    }
    return columns.take();
  }

 private:
  using Tour = typename Routing<Pricer>::Tour;
  static constexpr bool has_vehicles = Routing<Pricer>::has_vehicles;
  static constexpr bool has_terms = Routing<Pricer>::has_terms;

  /// A column for each type that keeps to the terms' limits.
  void offer_within_limits(const Tour& tour, Column& column, ColumnSet& columns) const {
    for (std::size_t type = 0; type < routing_.pricer().types().size(); ++type) {
      Amounts amounts;
      column.cost = routing_.price_by(type, tour.load, tour.length, amounts);
      column.vehicle = do_vehicles_compete_ ? type : 0;
      column.set_amounts(instance_, amounts);
      if (column.cost < unlimited && routing_.book().allows(amounts)) columns.offer(column);
    }
  }

  /// A column for each of the cheapest types, up to the first that cannot run out.
  void offer_by_type(const Tour& tour, std::span<const std::size_t> counts, Column& column,
                     ColumnSet& columns) const {
    std::vector<double> costs;
    for (std::size_t type = 0; type < counts.size(); ++type)
      costs.push_back(routing_.pricer().cost_by(type, tour.load, tour.length));
    std::size_t offered = 0;
    for (const std::size_t type : rising_order(costs)) {
      if (costs[type] == unlimited || offered++ == types_of_a_column) return;
      column.cost = costs[type];
      column.vehicle = type;
      columns.offer(column);
      if (counts[type] == any_number) return;
    }
  }

  /// Between trials, puts the distances of this `softness_` in force.
  void soften(std::size_t softness) {
    if (std::exchange(softness_, softness) == softness) return;
    soft_ = softness < softened_.size() ? softened_[softness] : roads_;
    homes_.forget();
    homes_.use(cooling_->depots, true);
    for (const std::uint32_t index : all_tours()) {
      if (!routing_.tours()[index].empty()) routing_.edit(index, [](Tour& /*tour*/) {});
    }
    routing_.commit();
    routing_.recount();
  }

  /// Whether the tour has a leg that is shorter than the road.
  [[nodiscard]] bool is_soft(const Tour& tour) const {
    for (std::size_t i = 0; softness_ < softened_.size() && !tour.empty() && i <= tour.size();
         ++i) {
      if (tour.visits[i].leg < roads_(tour.node_before(i), tour.visits[i].node)) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_crowded() const {
    return std::ranges::any_of(rows_.shared(), [&](const SideRow& row) {
      return !row.counts_routes() || row.limit < 2 * static_cast<double>(routing_.route_count());
    });
  }

  [[nodiscard]] bool is_bold() const { return is_rugged_ || cooling_->scale.is_crowded; }

  /// The penalty with which a cooling starts, for a unit of this row.
  [[nodiscard]] double first_penalty(std::size_t row) const {
    return row < instance_.depots.size() ? cooling_->scale.penalty : cooling_->scale.detour;
  }

  /// Makes overloading these rows the last resort.
  void forbid_overloads(std::span<const std::size_t> rows) {
    for (const std::size_t row : rows)
      routing_.ledger().set_penalty(row, greatest_penalty * first_penalty(row));
  }

  void adjust_penalties(std::span<const std::size_t> rows, Round round) {
    if (rows.empty()) return;
    const PenaltyRule rule(round);
    Ledger& ledger = routing_.ledger();
    for (const std::size_t row : rows) {
      ledger.set_penalty(
          row, rule.next(ledger.tariff(row).penalty, ledger.excess(row) > 0, first_penalty(row)));
    }
  }

  [[nodiscard]] bool overloads_shared_row() const {
    return routing_.ledger().overloads_any(routing_.ledger().shared_rows());
  }

  /// As Dispatcher::assign_all. Returns whether there are counts.
  bool assign_vehicles([[maybe_unused]] bool may_hire) {
    if constexpr (has_vehicles) {
      dispatcher_.assign_all(may_hire);
      routing_.commit();
    }
    return routing_.ledger().has_counts();
  }

  /// The moves keep each tour within a route's capacity, so only its length is in doubt.
  [[nodiscard]] bool is_allowed([[maybe_unused]] typename Pricer::Load load,
                                [[maybe_unused]] double length) const {
    if constexpr (Pricer::refuses_long_routes) {
      const Pricer& pricer = routing_.pricer();
      return pricer.can_drive(load.demand, pricer.reach_used(load, length));
    } else {
      return true;
    }
  }

  [[nodiscard]] bool is_overlong(const Tour& tour) const {
    return !tour.empty() && !is_allowed(tour.load, tour.length);
  }

  /// A longer way in a user's matrix stands for a missing road, and says nothing of the scale.
  [[nodiscard]] double far_way() const {
    if (!instance_.distances) return unlimited;
    double longest_needed = 0;
    const std::size_t nodes = instance_.retailers.size() + instance_.depots.size();
    for (std::size_t at = 0; at < instance_.retailers.size(); at += 1 + nodes / detour_samples) {
      double least = unlimited;
      for (std::size_t to = 0; to < nodes; ++to)
        least = distances_(at, to) > 0 ? std::min(least, distances_(at, to)) : least;
      longest_needed = std::max(longest_needed, least);
    }
    return far_in_shortest_ways * longest_needed;
  }

  [[nodiscard]] bool is_typical(const Tour& tour, double far) const {
    return tour.empty() ||
           (!is_overlong(tour) && std::ranges::max(tour.visits, {}, &Visit::leg).leg <= far);
  }

  /// The routes' cost, in which a tour that is not typical counts as if it had no length.
  [[nodiscard]] double typical_route_cost(double far) const {
    const auto& tours = routing_.tours();
    if (std::ranges::all_of(tours, [&](const Tour& tour) { return is_typical(tour, far); }))
      return routing_.route_cost();
    double total = 0;
    for (const Tour& tour : tours) {
      if (is_typical(tour, far)) {
        total += tour.cost;
      } else if (is_allowed(tour.load, 0)) {
        total += routing_.pricer().cost(tour.load, 0);
      }
    }
    return total;
  }

  /// Turns the cooling's solution into one that uses only its depots, and serves whom it should.
  void begin(const Cooling& cooling, const Stop& stop) {
    cooling_ = &cooling;
    random_ = Random(cooling.seed);
    homes_.use(cooling.depots, has_capacities_ || is_bold(), stop,
               cooling.is_part() ? &cooling.solution : nullptr);
    routing_.ledger().set_tariffs(cooling.tariffs);
    forbid_overloads(routing_.ledger().shared_rows());
    routing_.assign(cooling.start == Cooling::Start::new_set
                        ? without_retailers_near_new_depots(cooling.solution)
                        : cooling.solution);
    assign_vehicles(false);
    if (cooling.start == Cooling::Start::moved_part) {
      forbid_overloads(cooling.depots);
      for (const bool is_forced : {true, false}) {
        for (const std::uint32_t index : all_tours()) {
          if (is_forced !=
              std::ranges::binary_search(cooling.depots, routing_.tours()[index].depot))
            homes_.rehome(index, is_forced);
        }
      }
      routing_.commit();
      assign_vehicles(false);
    } else if (!cooling.is_part()) {
      for (const std::uint32_t index : all_tours()) {
        homes_.rehome(index,
                      !std::ranges::binary_search(cooling.depots, routing_.tours()[index].depot));
        if (is_overlong(routing_.tours()[index]))
          routing_.edit(index, [](Tour& tour) { tour.visits.resize(1); });
      }
      routing_.commit();
      forbid_overloads(cooling.depots);
      // A term that grows ever more slowly would keep a new depot from its first retailers.
      if constexpr (has_terms)
        routing_.book().weigh_prices(cooling.start != Cooling::Start::new_set);
      serve_the_rest(stop);
      if constexpr (has_terms) routing_.book().weigh_prices(true);
      assign_vehicles(false);
    }
    if constexpr (has_terms) {
      // The first tours have taken their cheapest types, and may have left the others no room.
      for (const std::uint32_t index : all_tours()) {
        if (overloads_shared_row() && !routing_.tours()[index].empty())
          routing_.choose_vehicle(index);
      }
      routing_.commit();
    }
    routing_.ledger().set_tariffs(cooling.tariffs);
    served_.clear();
    for (const auto& tour : routing_.tours()) {
      for (const Visit& stop_of_tour : tour.stops()) served_.push_back(stop_of_tour.node);
    }
    result_ = {};
    best_ = {};
    best_cost_ = unlimited;
    best_.note_changed(all_tours());
    keep_if_best();
  }

  /// Small changes seldom give a new depot its first route. So the retailers whose nearest depot is
  /// new are taken out of the start, to be served afresh.
  [[nodiscard]] Solution without_retailers_near_new_depots(Solution start) const {
    const DepotSet before = depots_of(start);
    for (Route& route : start.routes) {
      std::erase_if(route.retailers, [&](std::size_t stop) {
        return !std::ranges::binary_search(before, homes_.nearest(stop).depot);
      });
    }
    return start;
  }

  /// The largest demands go first. Once the search must end, each gets a route of its own.
  void serve_the_rest(const Stop& stop) {
    std::vector<SiteIndex> rest;
    for (std::size_t i = 0; i < instance_.retailers.size(); ++i) {
      if (!routing_.is_served(i)) rest.push_back(static_cast<SiteIndex>(i));
    }
    sort_falling(rest, [&](SiteIndex i) { return instance_.retailers[i].demand; });
    for (const SiteIndex& retailer : rest) {
      recreate_.survey(stop.reached() ? std::span<const SiteIndex>() : neighbours_.of(retailer),
                       {&retailer, 1});
      recreate_.insert(retailer);
      routing_.commit();
    }
  }

  /// One iteration: ruin, recreate, and keep the result with the chance exp(-rise / temperature).
  void try_one_change(double temperature) {
#ifndef NDEBUG
    const std::uint64_t state_before = routing_.fingerprint();
    const double charged_before = charged();
#endif
    const double allowed_rise = -temperature * portable_log(1 - random_.unit());
    const SiteIndex centre = served_[random_.below(served_.size())];
    const bool is_relinked = relink_within(centre, allowed_rise);
    if (!is_relinked) ruin_at(centre);
    if (!is_relinked && !recreate_within(allowed_rise)) {
      // Routes that keep to the roads are rare, and worth having even from a plan that fails.
      if (soft_ && is_collecting_ && routing_.is_served(removed_.back())) collect_touched();
      routing_.undo();
      assert(routing_.fingerprint() == state_before);
      return;
    }
    assert(is_relinked ||
           std::ranges::all_of(removed_, [&](SiteIndex stop) { return routing_.is_served(stop); }));
    assert(has_risen_from(charged_before));
    best_.note_changed(routing_.touched());
    const bool is_changed = std::abs(routing_.rise()) > least_change * cooling_->scale.detour;
    if (is_changed && is_collecting_) collect_touched();
    routing_.commit();
    changes_ += is_changed ? 1 : 0;
    if (is_changed) keep_if_best();
  }

  void take_glimpse(double temperature) {
    const bool is_whole = !cooling_->is_part();
    std::vector<Glimpse>& glimpses = result_.glimpses;
    const std::uint64_t steps =
        result_.iterations - (glimpses.empty() ? 0 : glimpses.back().iterations);
    glimpses.push_back(
        {result_.iterations, temperature,
         is_whole ? cost() : std::numeric_limits<double>::quiet_NaN(),
         static_cast<double>(std::exchange(changes_, 0)) / static_cast<double>(steps)});
  }

  /// For debug checks: the tours' costs and the depots' charges, added up afresh.
  [[nodiscard]] double charged() const {
    const Ledger& ledger = routing_.ledger();
    double total = ledger.overload_cost(cooling_->depots) + routing_.depot_cost();
    for (const Tour& tour : routing_.tours()) total += tour.empty() ? 0 : routing_.total_of(tour);
    for (const std::size_t depot : cooling_->depots)
      total += ledger.routes(depot) > 0 ? ledger.tariff(depot).toll : 0;
    return total;
  }

  /// For debug checks: whether the rise by which the trial was judged is its real one.
  [[nodiscard]] bool has_risen_from(double before) const {
    double demand = 0;
    double penalty = 0;
    for (const std::size_t depot : cooling_->depots) {
      demand += routing_.ledger().used(depot);
      penalty = std::max(penalty, routing_.ledger().tariff(depot).penalty);
    }
    double peak = std::abs(before) + (has_capacities_ ? penalty * demand : 0);
    for (const std::size_t row : routing_.ledger().shared_rows())
      peak += routing_.ledger().tariff(row).penalty *
              (static_cast<double>(served_.size()) + (has_terms ? 1e5 : 0));
    return routing_.costs_agree(before + routing_.rise(), charged(), peak);
  }

  /// Returns whether it has made a trial that has risen by no more than this.
  bool relink_within(SiteIndex centre, double allowed_rise) {
    const Tour& tour = routing_.tours()[routing_.tour_of(centre)];
    if (!tour.is_long() || !distances_.is_symmetric() || tour.cost <= 0) return false;
    // Only a change whose length is roughly affordable is worth pricing.
    const double most_length = allowed_rise * tour.length / tour.cost;
    routing_.keep_types(false);
    for (const SiteIndex near : neighbours_.of(centre).subspan(1, relinked_neighbours)) {
      if (!routing_.is_served(near) || !relinking_.relink(centre, near, most_length)) continue;
      if constexpr (has_vehicles) dispatcher_.settle();
      if (routing_.rise() <= allowed_rise) return true;
      routing_.undo();
      break;
    }
    return false;
  }

  void ruin_at(SiteIndex centre) {
    const std::span<const SiteIndex> nearby = neighbours_.of(centre);
    const bool has_choice = has_vehicles && dispatcher_.has_choice();
    if (has_choice) routing_.keep_types(random_.chance(1 - boldness_.free_types));
    const std::size_t depot = routing_.tours()[routing_.tour_of(centre)].depot;
    const bool is_dear =
        routing_.ledger().tariff(depot).penalty > penalty_to_relieve * cooling_->scale.penalty;
    if ((is_urgent_ || is_dear) &&
        random_.chance(is_urgent_ ? urgent_chance_to_relieve : chance_to_relieve) &&
        ruin_to_relieve(routing_, distances_, centre, served_, removed_)) {
      recreate_.survey(nearby, removed_);
      return;
    }
    const double mean_route =
        static_cast<double>(served_.size()) / static_cast<double>(routing_.route_count());
    const double large = std::clamp(routes_in_large_ruin * mean_route, cooling_->removed,
                                    largest_ruin * cooling_->removed);
    const double size = random_.chance(chance_of_large_ruin) ? large : cooling_->removed;
    ruin(routing_, nearby, served_.size(), size, random_, removed_);
    if constexpr (has_vehicles) {
      if (has_choice && random_.chance(boldness_.other_type)) dispatcher_.change_a_type(removed_);
    }
    recreate_.choose_order(removed_);
    recreate_.survey(nearby, removed_);
  }

  /// Returns whether the trial has risen by no more than this. If not, it may be unfinished.
  bool recreate_within(double allowed_rise) {
    double hopeless = allowed_rise + hopeless_detours * cooling_->scale.detour;
    // A route that a ruin has left too small for a limit is mended only by the later insertions.
    if (routing_.limits_amounts() && routing_.rise() > 0) hopeless += routing_.rise();
    std::span<const SiteIndex> waiting = removed_;
    if (is_bold() && random_.chance(boldness_.unpruned)) {
      hopeless = unlimited;
      if (random_.chance(chance_of_bundle)) {
        const std::size_t depot = cooling_->depots[random_.below(cooling_->depots.size())];
        waiting = waiting.subspan(
            recreate_.serve_together(waiting.first(1 + random_.below(waiting.size())), depot));
      }
    }
    const bool is_strict = has_capacities_ && random_.chance(chance_of_strictness);
    bool starts_route = random_.chance(chance_of_new_route);
    for (const SiteIndex stop : waiting) {
      if (std::exchange(starts_route, false)) {
        recreate_.serve_alone(stop);
        if constexpr (has_vehicles) {
          if (dispatcher_.has_choice()) dispatcher_.draw_type(routing_.tour_of(stop));
        }
      } else {
        recreate_.insert(stop, is_strict);
      }
      if (routing_.rise() > hopeless) return false;
    }
    if constexpr (has_vehicles) dispatcher_.settle();

    for (std::size_t i = 0; i < routing_.touched().size(); ++i) {
      const std::uint32_t index = routing_.touched()[i];
      const auto& tour = routing_.tours()[index];
      if (tour.is_long() && !random_.chance(chance_to_rehome_long_tour)) continue;
      // Many tours are rebuilt as they were, and gain nothing unless their depot is overloaded.
      if (std::abs(tour.cost - routing_.before_trial(i).cost) >
              least_change * cooling_->scale.detour ||
          routing_.ledger().excess(tour.depot) > 0 || tour.vehicle == hired ||
          routing_.ledger().overloads_any(routing_.ledger().overall_rows()))
        homes_.rehome(index);
    }
    return routing_.rise() <= allowed_rise;
  }

  /// The routes' cost, and the opening costs and terms of the depots in use. A part pays only its
  /// tolls, since other parts may use a depot that it leaves.
  [[nodiscard]] double cost() const {
    double total = routing_.route_cost();
    if constexpr (has_terms) total += routing_.depot_cost();
    if (rules_.may_open_idle_depots() && !cooling_->is_part()) {
      DepotSet used = cooling_->depots;
      std::erase_if(used, [&](std::size_t depot) { return routing_.ledger().routes(depot) == 0; });
      return total + rules_.opening_cost(used);
    }
    for (const std::size_t depot : cooling_->depots) {
      if (routing_.ledger().routes(depot) == 0) continue;
      total += cooling_->is_part() ? routing_.ledger().tariff(depot).toll
                                   : instance_.depots[depot].opening_cost;
    }
    return total;
  }

  void keep_if_best() {
    const double present = cost();
    if (present >= best_cost_ - least_change * cooling_->scale.detour ||
        (has_capacities_ && !routing_.fits(cooling_->depots, doubtful_room_)))
      return;
    if (overloads_shared_row()) return;
    if (soft_ &&
        std::ranges::any_of(routing_.tours(), [&](const Tour& tour) { return is_soft(tour); }))
      return;
    if (Pricer::refuses_long_routes &&
        std::ranges::any_of(routing_.tours(), [&](const Tour& tour) { return is_overlong(tour); }))
      return;
    best_cost_ = present;
    result_.best_route_cost = routing_.route_cost();
    best_.update(routing_.tours());
  }

  Cooled finish() {
    result_.last = routing_.solution();
    result_.last_overloads_depot = routing_.ledger().overloads_any(cooling_->depots);
    result_.last_overloads_shared_row = overloads_shared_row();
    for (std::size_t row = 0; row < cooling_->tariffs.size(); ++row)
      result_.tariffs.push_back(routing_.ledger().tariff(row));
    if (best_cost_ < unlimited) {
      result_.best = best_.take();
      routing_.assign(result_.best);
      assign_vehicles(false);
      // Under a term's limit, vehicles that are chosen anew may be dearer than they were.
      result_.best_route_cost =
          std::min(routing_.route_cost(),
                   routing_.limits_amounts() ? result_.best_route_cost : routing_.route_cost());
    }
    return std::move(result_);
  }

  void collect_touched() {
    offered_.solution_cost = cost() + routing_.ledger().overload_cost(cooling_->depots);
    if (routing_.ledger().has_hired()) return;
    for (const std::uint32_t index : routing_.touched()) {
      const auto& tour = routing_.tours()[index];
      if (tour.empty() || is_soft(tour)) continue;
      tour.copy_to(offered_.route);
      offered_.length = tour.length;
      result_.routes.offer(offered_);
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> all_tours() const {
    std::vector<std::uint32_t> all(routing_.tours().size());
    std::iota(all.begin(), all.end(), 0U);
    return all;
  }

  const Instance& instance_;
  const Distances& roads_;  ///< The true distances.
  std::span<const Distances> softened_;
  std::optional<Distances> soft_;  ///< Where there are soft distances, those now in force.
  std::size_t softness_ =
      softened_.size();  ///< Their index, or one past the last for the true ones.
  const Distances& distances_;
  const Neighbours& neighbours_;
  const SideRows& rows_;
  DepotRules rules_;
  bool has_capacities_;
  bool do_vehicles_compete_;
  double doubtful_room_;
  /// Whether a good route may have no good parts. A stop can shorten a way on a user's roads, and a
  /// large vehicle pays only once it is full.
  bool is_rugged_;
  Boldness boldness_;
  Random random_{0};
  Routing<Pricer> routing_;
  Dispatcher<Pricer> dispatcher_;
  Homes<Pricer> homes_;
  Recreate<Pricer> recreate_;
  Relinking<Pricer> relinking_;
  std::vector<SiteIndex> removed_;
  RoutePool::Entry offered_;

  // The cooling under way.
  const Cooling* cooling_ = nullptr;
  std::vector<SiteIndex> served_;
  bool is_urgent_ = false;
  bool is_collecting_ = false;
  BestKeeper best_;
  double best_cost_ = unlimited;
  Cooled result_;
  std::uint64_t changes_ = 0;  ///< Since the last glimpse.
};

}  // namespace

std::unique_ptr<Annealer> make_annealer(const Instance& instance, const Distances& distances,
                                        std::span<const Distances> softened,
                                        const Neighbours& neighbours, const SideRows& rows) {
  const auto make = [&](const auto& pricer) -> std::unique_ptr<Annealer> {
    using Lenient = decltype(lenient(pricer, instance));
    return std::make_unique<PricedAnnealer<Lenient>>(instance, distances, softened, neighbours,
                                                     rows, lenient(pricer, instance));
  };
  const Model model = without_max_each(instance.model);
  return count_rows(instance).empty() ? with_pricer(model, make) : with_vehicle_pricer(model, make);
}

}  // namespace clrip::lns
