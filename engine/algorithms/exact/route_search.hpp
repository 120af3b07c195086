#pragma once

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
  /// Receives a route and its reduced cost, and returns the threshold from then on.
  using Receiver = std::function<double(const Column&, double)>;

  virtual ~RouteSearch() = default;

  virtual void aim_at(std::size_t depot, std::span<const double> prizes) = 0;

  /// Reports each route that starts with `first` and is below the threshold, unless another order
  /// of its retailers is known to be no dearer. Returns false if it gave up after `most_paths`,
  /// or was stopped.
  virtual bool explore(std::size_t first, double threshold, std::uint64_t most_paths,
                       const Receiver& receive) = 0;

  [[nodiscard]] virtual double cost_of(const Route& route) const = 0;
  [[nodiscard]] virtual std::uint64_t paths_explored() const = 0;
  /// No route through the retailer from the depot is shorter.
  [[nodiscard]] virtual double shortest_round_trip(std::size_t depot,
                                                   std::size_t retailer) const = 0;
};

std::unique_ptr<RouteSearch> make_route_search(const Instance& instance, const Distances& distances,
                                               const Stop& stop);

}  // namespace clrip::exact
