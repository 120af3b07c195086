#pragma once

#include <memory>
#include <optional>

#include "engine/algorithms/lns/budget.hpp"
#include "engine/algorithms/lns/depot_sets.hpp"
#include "engine/algorithms/lns/ledger.hpp"
#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/algorithms/lns/route_pool.hpp"
#include "engine/algorithms/partition/column.hpp"

namespace clrip::lns {

/// The sizes by which a search measures its temperatures and penalties, so that one setting serves
/// every instance.
struct Scale {
  double detour = 0;   ///< What a short detour costs.
  double penalty = 0;  ///< For a unit of demand, such that an average retailer pays one detour.
  /// Whether a shared row is likely to bind. A count of twice the routes is not.
  bool is_crowded = false;
};

/// A stretch of a cooling. The temperature falls geometrically as the progress goes from 0 to 1.
struct Schedule {
  double hottest = 1;  ///< In detours, like `coldest`.
  double coldest = 1;
  double from = 0;
  double to = 1;
};

/// One task of ruin-and-recreate under simulated annealing, with the depots held fixed. Its result
/// depends only on this and its number of iterations.
struct Cooling {
  /// What is done about the retailers before the first iteration.
  enum class Start {
    complete,    ///< Those that the solution lacks are served.
    new_set,     ///< So are, afresh, those whose nearest depot the solution does not use.
    part,        ///< Nothing: any others belong to another part of a larger solution.
    moved_part,  ///< The same, but each route first goes to its best depot.
  };

  DepotSet depots;
  std::vector<Tariff> tariffs;  ///< Laid out as `plain_tariffs`.
  Solution solution;            ///< It may use other depots, or be empty.
  Start start = Start::complete;
  Schedule schedule;
  /// From this progress on, a cooling that has found nothing feasible puts that first. If this is
  /// not set, it never does.
  std::optional<double> urgent_from = 0;
  /// If set, the first half presses the retailers into fewer routes this hard; see
  /// Routing::squeeze.
  std::optional<double> squeeze = std::nullopt;
  Scale scale;
  double removed = 0;
  std::uint64_t seed = 0;
  bool collects_routes = false;

  [[nodiscard]] bool is_part() const { return start == Start::part || start == Start::moved_part; }
};

/// How a cooling stood after so many of its iterations, for a run's series.
struct Glimpse {
  std::uint64_t iterations = 0;
  double temperature = 0;
  double cost = 0;  ///< Without penalties. Not a number where the cooling has only part of a plan.
  double accepted =
      0;  ///< The share of the iterations since the last glimpse that changed the cost.
};

/// What a cooling found.
struct Cooled {
  Solution best;  ///< The best feasible one; empty if there was none.
  double best_route_cost = unlimited;
  Solution last;
  bool last_overloads_depot = false;
  bool last_overloads_shared_row = false;
  std::vector<Tariff> tariffs;  ///< With the penalties as they ended.
  RoutePool routes;
  std::uint64_t iterations = 0;
  std::vector<Glimpse> glimpses;  ///< Only where they were asked for.
};

/// Does coolings, one after another. It must stay on the thread that made it.
class Annealer {
 public:
  virtual ~Annealer() = default;

  /// Measures the scale on a solution from these depots, to which it first adds whom that lacks.
  virtual Scale measure(const DepotSet& depots, const Solution& solution, const Stop& stop) = 0;

  virtual Cooled anneal(const Cooling& cooling, const Allowance& allowance, bool is_watched) = 0;

  /// Prices the routes, each of which is moved to the best of these depots if it has another.
  /// Leaves out those that are then too long.
  virtual std::vector<Column> columns(const DepotSet& depots,
                                      std::span<const RoutePool::Entry> routes,
                                      const Stop& stop) = 0;
};

/// `softened` is as `soften_roads` gives it. All the arguments must outlive the annealer.
std::unique_ptr<Annealer> make_annealer(const Instance& instance, const Distances& distances,
                                        std::span<const Distances> softened,
                                        const Neighbours& neighbours, const SideRows& rows);

}  // namespace clrip::lns
