#pragma once

#include <span>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip::lns {

/// A lower bound on the cost of serving all retailers from any set of depots: `base`, less the
/// saving of each depot in the set.
struct SetBound {
  double base = 0;
  std::vector<double> savings;

  [[nodiscard]] double of(std::span<const std::size_t> depots) const {
    double bound = base;
    for (const std::size_t depot : depots) bound -= savings[depot];
    return bound;
  }
};

/// The least cost of serving all retailers from some depots within their capacities, where a demand
/// may be split between depots. That is a transportation problem. This estimates it from below, by
/// putting a price on each full depot's capacity until no more retailers want it than it holds.
class SharedCapacity {
 public:
  struct Estimate {
    double cost = 0;
    std::vector<double> paid;  ///< By each retailer at the best prices, for its trip and capacity.
    /// The pairs of a depot and a retailer looked at, as a measure of time that is the same on
    /// every machine.
    std::size_t steps = 0;
  };

  /// `trips[depot][retailer]` is the cost of serving all of that retailer's demand from there.
  SharedCapacity(const Instance& instance, std::vector<std::vector<double>> trips);

  /// The depots must be able to hold all the demand. It stops early once the cost is above
  /// `cutoff`.
  [[nodiscard]] Estimate least_cost(std::span<const std::size_t> depots,
                                    double cutoff = unlimited) const;

  /// If each retailer paid so much, a depot could save at most what the retailers that fit it pay
  /// above their trips from there. That holds for any payments, and is close for sets like the one
  /// that they come from. It is a Benders cut.
  [[nodiscard]] SetBound bound_from(std::span<const double> paid) const;

 private:
  /// How the demand for a depot compares with its capacity.
  enum class Balance { even, too_much, too_little };

  struct Market {
    double price = 0;  ///< Of one unit of demand.
    double step = 0;
    double load = 0;
    Balance balance = Balance::even;  ///< At the last prices. A free depot with room is even.
  };

  /// Sends each retailer to the depot that is cheapest with its price, notes what it pays and the
  /// loads, and returns the bound that these prices give. `chosen` is working space.
  double serve_at_prices(std::span<const std::size_t> depots, std::span<Market> markets,
                         std::span<double> paid, std::span<double> chosen) const;

  const Instance& instance_;
  std::vector<std::vector<double>> trips_;
  std::vector<double> demands_;
  double first_step_ = 0;
};

}  // namespace clrip::lns
