#pragma once

#include <span>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip::lns {

/// The least cost of serving all retailers from some depots within their capacities, where a demand
/// may be split between depots. That is a transportation problem. This estimates it from below, by
/// putting a price on each full depot's capacity until no more retailers want it than it holds.
class SharedCapacity {
 public:
  /// `trips[depot][retailer]` is the cost of serving all of that retailer's demand from there.
  SharedCapacity(const Instance& instance, std::vector<std::vector<double>> trips);

  /// The depots must be able to hold all the demand. It stops early once the cost is above
  /// `cutoff`.
  double least_cost(std::span<const std::size_t> depots, double cutoff = unlimited);

  /// The pairs of a depot and a retailer looked at so far, as a measure of time that is the same on
  /// every machine.
  [[nodiscard]] double steps() const { return steps_; }

 private:
  struct Market {
    double price = 0;  ///< Of one unit of demand.
    double step = 0;
    double excess = 0;  ///< The demand above its capacity at the last prices.
  };

  /// Sends each retailer to the depot that is cheapest with its price, and returns the bound that
  /// these prices give.
  double serve_at_prices(std::span<const std::size_t> depots);

  const Instance& instance_;
  std::vector<std::vector<double>> trips_;
  std::vector<double> demands_;
  double first_step_ = 0;
  std::vector<Market> markets_;
  std::vector<double> loads_;
  std::vector<double> cheapest_;
  std::vector<double>
      chosen_;  ///< Positions in the set, as doubles so that the loop is vectorised.
  double steps_ = 0;
};

}  // namespace clrip::lns
