#pragma once

// The pricing problem of branch-and-price: the search for routes that the master program lacks.

#include <functional>
#include <memory>

#include "clrip/algorithm.hpp"
#include "clrip/distances.hpp"
#include "engine/algorithms/exact/duals.hpp"
#include "engine/algorithms/partition/column.hpp"
#include "engine/model/cost_floor.hpp"

namespace clrip::exact {

/// What the searches from one depot have learnt for the next.
struct SearchHistory {
  std::size_t tables = 0;      ///< The number of finenesses of CompletionTable tried so far.
  double options_weighed = 0;  ///< In the last search.
  double margin = 0;  ///< By how much a route's cost has been seen to exceed its floor, and more.
  std::uint64_t paths = 0;  ///< Explored in all.
};

/// Finds a depot's routes of low reduced cost, which is a route's cost less its prizes.
class RouteSearch {
 public:
  /// Receives a route and its reduced cost, and returns the threshold for the rest of the search.
  /// The route is valid only during the call.
  using Receiver = std::function<double(const Column&, double)>;

  virtual ~RouteSearch() = default;

  /// Prepares the calls of `explore` that follow: their depot, their prizes, their highest
  /// threshold and how many paths each may try. Returns the retailers to explore from. The
  /// arguments must outlive those calls, whose results depend on no earlier ones but through
  /// `history`.
  virtual std::vector<std::size_t> aim_at(std::size_t depot, const Duals& duals, double threshold,
                                          std::uint64_t most_paths, SearchHistory& history,
                                          const Stop& stop) = 0;

  /// Passes to `receive` the routes that start with `first` and have a reduced cost below the
  /// threshold. It may skip a route where another order of the same retailers is no dearer.
  ///
  /// It gives up at the limit on paths, or when stopped. So it returns a lower bound on
  /// the reduced costs of the routes that it missed. It has missed none if that is at least the
  /// threshold.
  virtual double explore(std::size_t first, double threshold, const Receiver& receive) = 0;

  /// With its cost by the fast evaluator, without prizes; `unlimited` if it is not allowed.
  [[nodiscard]] virtual Column column_of(const Route& route) const = 0;
};

/// Whether, from this length and demand up, a shorter route is never worse.
using RisesWithLength = std::function<bool(double length, double demand)>;

/// The instance must have no fleet and no terms, and `cost_floor` must be its own. Under the
/// inventory objective or a limit on length, `shortest` must be `distances.shortest_ways`. The
/// instance and the distances must outlive the search, which must stay on the calling thread. Its
/// columns get this `vehicle`.
///
/// With `rises`, the instance is only a relaxation, and the search prices no route. The receiver
/// then gets each route whose floor is below the threshold, with the reduced cost that it would
/// have at a cost of 0.
std::unique_ptr<RouteSearch> make_route_search(const Instance& instance,
                                               const CostFloor& cost_floor,
                                               const Distances& distances,
                                               const Distances& shortest, std::size_t vehicle = 0,
                                               RisesWithLength rises = {});

}  // namespace clrip::exact
