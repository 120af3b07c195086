#pragma once

#include "engine/algorithms/exact/pricing.hpp"
#include "engine/algorithms/exact/walk_search.hpp"

namespace clrip::exact {

/// How close walks come to routes. Finer ones give a higher bound, and take longer.
struct WalkFineness {
  double units_a_retailer = 0;
  std::size_t neighbours = 0;
};

struct WalkRound {
  std::vector<Column> columns;  ///< Walks of negative reduced cost.
  /// No solution's reduced costs sum to less. After a quick round, that is only an estimate.
  double least_total = 0;
};

/// What Pricing does for routes, this does for walks. The results do not depend on the number of
/// threads.
class WalkPricing {
 public:
  /// It uses the vehicles, distances and threads of `routes`. All but the plan must outlive it.
  WalkPricing(const Instance& instance, Pricing& routes, const NearRetailers& near,
              const Solution& plan, WalkFineness fineness);

  /// Searches the depots that are not closed. Returns nothing if it was stopped, or a table would
  /// be too large.
  std::optional<WalkRound> price(const Decisions& decisions, const Duals& duals, bool is_quick,
                                 Stop& stop);

 private:
  /// One type of vehicle, with what its terms surely cost.
  struct Vehicle {
    Instance instance;  ///< Without terms.
    std::optional<WalkFloor> floor = std::nullopt;
    std::vector<std::vector<double>> shares = {};  ///< By depot and retailer; empty without terms.
  };

  using Findings = std::vector<WalkFinding>;

  std::optional<Findings> search(std::size_t task, std::size_t member, const Duals& duals,
                                 bool is_quick, const Stop& stop);
  [[nodiscard]] double least_total(std::span<const std::size_t> tasks,
                                   std::span<const std::optional<Findings>> findings) const;

  const Instance& instance_;
  Pricing& routes_;
  const NearRetailers& near_;
  std::size_t neighbours_;
  bool do_vehicles_compete_;
  std::vector<Vehicle> vehicles_;
  std::vector<std::unique_ptr<WalkSearch>> searches_;  ///< By member of the crew, and then type.
};

}  // namespace clrip::exact
