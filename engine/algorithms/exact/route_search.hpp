#pragma once

// The pricing problem of branch-and-price: the search for routes that the master program lacks.

#include <functional>
#include <memory>
#include <span>

#include "engine/algorithms/partition/column.hpp"
#include "engine/algorithms/search.hpp"
#include "engine/model/distances.hpp"

namespace clrip::exact {

/// Finds a depot's routes of low reduced cost, which is a route's cost less its retailers' prizes.
class RouteSearch {
 public:
  /// Receives a route and its reduced cost, and returns the threshold for the rest of the search.
  /// The route is valid only during the call.
  using Receiver = std::function<double(const Column&, double)>;

  virtual ~RouteSearch() = default;

  /// Sets the depot, and each retailer's prize, for the calls of `explore` that follow. `prizes` is
  /// not copied, so it must outlive those calls.
  virtual void aim_at(std::size_t depot, std::span<const double> prizes) = 0;

  /// Passes to `receive` each route that starts with retailer `first` and has a reduced cost below
  /// the threshold. It may skip a route where another order of the same retailers is no dearer.
  /// Returns false if routes may have been missed: it tried `most_paths` paths, a path grew too
  /// long, or it was stopped.
  virtual bool explore(std::size_t first, double threshold, std::uint64_t most_paths,
                       const Receiver& receive) = 0;

  /// The route's cost by the fast evaluator, without prizes.
  [[nodiscard]] virtual double cost_of(const Route& route) const = 0;
  /// The total over all calls of `explore`.
  [[nodiscard]] virtual std::uint64_t paths_explored() const = 0;
  /// A lower bound on the length of any route from this depot that visits this retailer.
  [[nodiscard]] virtual double shortest_round_trip(std::size_t depot,
                                                   std::size_t retailer) const = 0;
};

/// `distances` and `stop` must outlive the search, which must stay on the calling thread.
std::unique_ptr<RouteSearch> make_route_search(const Instance& instance, const Distances& distances,
                                               const Stop& stop);

}  // namespace clrip::exact
