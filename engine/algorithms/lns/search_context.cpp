#include "engine/algorithms/lns/search_context.hpp"

#include <cassert>

#include <fmt/format.h>

#include "clrip/error.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/soft_roads.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/invariants.hpp"
#include "engine/model/search_pricer.hpp"
#include "engine/model/terms.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"

namespace clrip::lns {

namespace {

std::optional<Origins> origins_for(const Instance& instance, const Parameters& parameters) {
  if (parameters.start == nullptr) return std::nullopt;
  Origins origins(instance, *parameters.start, parameters.max_moved);
  const DepotRules rules(instance);
  DepotSet usable;
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
    if (rules.is_usable(depot)) usable.push_back(depot);
  }
  if (const std::size_t displaced = origins.displaced_by(usable);
      displaced > parameters.max_moved) {
    throw InputError(fmt::format("max_moved is {}, but the start has {} at depots that cannot open",
                                 parameters.max_moved, counted(displaced, "retailer")));
  }
  return origins;
}

}  // namespace

std::size_t enter(std::vector<Candidate>& field, Candidate candidate) {
  const auto known = std::ranges::find(field, candidate.depots, &Candidate::depots);
  const auto place = static_cast<std::size_t>(known - field.begin());
  if (known == field.end()) {
    field.push_back(std::move(candidate));
  } else if (candidate.cost < known->cost) {
    *known = std::move(candidate);
  }
  return place;
}

SearchContext::SearchContext(const Instance& instance, const Parameters& parameters, Random& random,
                             const Stop& stop, Trace& trace)
    : instance_(instance),
      parameters_(parameters),
      random_(random),
      trace_(trace),
      distances_(instance),
      softened_(soften_roads(instance, distances_, stop)),
      neighbours_(instance, softened_.empty() ? distances_ : softened_.front()),
      origins_(origins_for(instance, parameters)),
      rows_(instance, origins_ ? &*origins_ : nullptr),
      sets_(instance, distances_, origins_ && parameters.keeps_to_start() ? &*origins_ : nullptr),
      depot_terms_(instance),
      annealers_(parameters.threads),
      budget_(parameters.iterations, parameters.threads, stop) {}

Candidate SearchContext::admit_start() {
  if (parameters_.start == nullptr) return {};
  Solution start = parameters_.start->solution;
  const double full = route_room(instance_);
  std::vector<bool> is_served(instance_.retailers.size());
  for (Route& route : start.routes) {
    double demand = 0;
    std::vector<std::size_t> kept;
    for (const std::size_t stop : route.retailers) {
      if (is_served[stop] || demand + instance_.retailers[stop].demand > full) continue;
      demand += instance_.retailers[stop].demand;
      is_served[stop] = true;
      kept.push_back(stop);
    }
    route.retailers = std::move(kept);
  }
  std::erase_if(start.routes, [](const Route& route) { return route.retailers.empty(); });

  const std::optional<double> cost = cost_in_use(instance_, {start});
  if (!cost || origins_.value().moved_in(start) > parameters_.max_moved)
    return {{}, std::move(start)};
  const double route_cost = *cost - sets_.opening_cost(depots_of(start));
  return admit(std::move(start), route_cost);
}

bool SearchContext::keeps_routes() const {
  return parameters_.recombine && instance_.retailers.size() <= most_retailers_to_partition;
}

void SearchContext::measure_scale(const DepotSet& depots, const Solution& solution) {
  budget_.spend(1, {}, [&](std::size_t /*task*/, std::size_t member, const Allowance& allowance) {
    scale_ = annealer(member).measure(depots, solution, allowance.cutoff());
    return 0U;
  });
}

bool SearchContext::is_cheap(std::size_t depot) const {
  return instance_.depots[depot].status == DepotStatus::undecided &&
         instance_.depots[depot].opening_cost <= cheap_detours * scale_.detour;
}

DepotSet SearchContext::with_cheap_depots(const DepotSet& depots) const {
  const DepotSet open = sets_.rules().open_for(depots);
  DepotSet wider;
  for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
    if (is_cheap(depot) || std::ranges::binary_search(open, depot)) wider.push_back(depot);
  }
  return sets_.rules().allows(wider) ? wider : open;
}

Cooling SearchContext::plan(const DepotSet& depots, const Solution& start, double heat) {
  // A dear depot's toll would close it for good the first time that it stood empty. A cheap one has
  // none either if min_open_depots makes the solution pay for it anyway.
  DepotSet paid_anyway = depots;
  std::erase_if(paid_anyway, [&](std::size_t depot) { return is_cheap(depot); });
  if (sets_.rules().may_open_idle_depots()) paid_anyway = sets_.rules().open_for(paid_anyway);
  std::vector<Tariff> tariffs = plain_tariffs(rows_);
  for (Tariff& one : tariffs) one.penalty = scale_.detour;
  for (std::size_t depot = 0; depot < instance_.depots.size(); ++depot) {
    tariffs[depot].penalty = scale_.penalty;
    if (is_cheap(depot) && !std::ranges::binary_search(paid_anyway, depot))
      tariffs[depot].toll = instance_.depots[depot].opening_cost;
  }
  const double coldest = parameters_.end_temperature;
  return {.depots = depots,
          .tariffs = std::move(tariffs),
          .solution = start,
          .schedule = {std::max(heat * parameters_.start_temperature, coldest), coldest},
          .urgent_from = best_.is_feasible() ? overloaded_until : 0,
          .scale = scale_,
          .removed = parameters_.removed,
          .seed = random_.bits(),
          .collects_routes = keeps_routes()};
}

std::optional<double> SearchContext::draw_squeeze() {
  const double full = route_room(instance_);
  const auto routes = static_cast<double>(best_.solution.routes.size());
  const double spare = routes - total_demand(instance_) / full;
  if (full == unlimited || spare < 1 || spare > most_spare_routes) return std::nullopt;
  const double route_cost = best_.cost - sets_.opening_cost(depots_of(best_.solution));
  const double strength = strongest_squeeze * random_.unit() * route_cost / routes;
  return strength > 0 ? std::optional(strength) : std::nullopt;
}

std::vector<Cooled> SearchContext::cool(std::span<const Cooling> coolings, Effort effort) {
  std::vector<Cooled> results(coolings.size());
  const bool is_watched = trace_.series() != nullptr;
  const SeriesPoint before = is_watched ? moment() : SeriesPoint();
  budget_.spend(coolings.size(), effort,
                [&](std::size_t task, std::size_t member, const Allowance& allowance) {
                  results[task] = annealer(member).anneal(coolings[task], allowance, is_watched);
                  results[task].routes.best_entries();  // Sorts them here, in parallel.
                  return results[task].iterations;
                });
  if (is_watched) record(results, before);
  return results;
}

SeriesPoint SearchContext::moment() {
  return {budget_.done(), trace_.cpu_seconds() + budget_.crew_time().cpu_seconds};
}

/// Lays a wave's coolings end to end, and shares its CPU time out by their iterations.
void SearchContext::record(std::span<const Cooled> wave, const SeriesPoint& before) {
  constexpr std::string_view topic = "cooling";
  const SeriesPoint after = moment();
  std::uint64_t done = 0;
  for (const Cooled& cooled : wave) {
    for (const auto& [iterations, temperature, cost, accepted] : cooled.glimpses) {
      const std::uint64_t evaluations = before.evaluations + done + iterations;
      if (iterations == 0 || !trace_.series()->is_due(topic, evaluations)) continue;
      const double share = static_cast<double>(done + iterations) /
                           static_cast<double>(after.evaluations - before.evaluations);
      trace_.series()->add(
          topic, {evaluations,
                  std::lerp(before.cpu_seconds, after.cpu_seconds, share),
                  {{"temperature", temperature}, {"current_cost", cost}, {"accepted", accepted}}});
    }
    done += cooled.iterations;
  }
}

std::vector<Candidate> SearchContext::improve(std::span<const Cooling> coolings, Effort effort) {
  std::vector<Candidate> candidates;
  for (Cooled& cooled : cool(coolings, effort)) {
    for (const RoutePool::Entry& entry : cooled.routes.best_entries()) routes_.offer(entry);
    candidates.push_back(
        cooled.best_route_cost < unlimited
            ? admit(std::move(cooled.best), cooled.best_route_cost)
            : Candidate{coolings[candidates.size()].depots, std::move(cooled.last)});
  }
  return candidates;
}

/// The reference evaluator is slow, so it sees only the solutions that might be the best. It may
/// find better vehicles than the search has, or a limit that the search's sums have rounded away.
double SearchContext::cost_under_terms(const Solution& solution, double without_depot_terms) const {
  std::vector<Served> served(depot_terms_.empty() ? 0 : instance_.depots.size());
  for (std::size_t i = 0; i < solution.routes.size() && !served.empty(); ++i) {
    const auto& [depot, stops] = solution.routes[i];
    served[depot] = served[depot] + depot_terms_.served_by(stops);
  }
  const double cost = without_depot_terms + depot_terms_.cost_of_all(served);
  const double excess =
      best_.is_feasible() ? (cost - best_.cost) / (std::abs(best_.cost) + tiny) : -1;
  if (std::abs(excess) < 1e-10 ||
      excess > (vehicles_compete(instance_) ? most_gain_by_vehicles : 0))
    return std::max(cost, best_.cost);
  const Audit found = audit(instance_, solution);
  return found.breaches.empty() ? found.evaluation.cost.total() : unlimited;
}

Candidate SearchContext::admit(Solution solution, double route_cost) {
  const DepotSet used = depots_of(solution);
  assert(serves_each_once(instance_, solution.routes));
  assert(sets_.rules().allows(used, checked_limit));
  Candidate candidate{with_cheap_depots(used), std::move(solution),
                      route_cost + sets_.opening_cost(used)};
  if (terms_join_routes(instance_)) {
    candidate.cost = cost_under_terms(candidate.solution, candidate.cost);
    if (!candidate.is_feasible()) return candidate;
  }
  if (keeps_routes()) {
    for (const Route& route : candidate.solution.routes) {
      routes_.offer(
          {route,
           distances_.depot_legs(route.depot, route.retailers) + distances_.path(route.retailers),
           candidate.cost});
    }
  }
  if (candidate.cost < best_.cost) {
    best_ = candidate;
    trace_.improved(best_.cost, budget_.done());
  }
  return candidate;
}

Candidate SearchContext::admit_joined(Solution solution, double route_cost) {
  if (counts_vehicles(instance_)) route_cost = cost_of_routes(price_solution(instance_, solution));
  return admit(std::move(solution), route_cost);
}

Annealer& SearchContext::annealer(std::size_t member) {
  if (!annealers_[member])
    annealers_[member] = make_annealer(instance_, distances_, softened_, neighbours_, rows_);
  return *annealers_[member];
}

}  // namespace clrip::lns
