#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "clrip/detail/cycle_cost.hpp"
#include "clrip/detail/route_limits.hpp"
#include "clrip/detail/standard_demand.hpp"
#include "clrip/detail/stock_items.hpp"
#include "clrip/detail/stock_table.hpp"

namespace clrip {

/// The pricer of one vehicle under a model that `has_stock_items`. docs/stock.md has the equations.
/// A load's `demand` counts each product by its size.
class StockPricer : public RouteLimits {
 public:
  struct Load {
    double demand = 0;
    std::size_t retailers = 0;
    double holding = 0;  ///< Each product's demand times its holding cost, added up.
    StockItems items = {};

    Load operator+(const Load& other) const {
      return {demand + other.demand, retailers + other.retailers, holding + other.holding,
              items + other.items};
    }
  };

  explicit StockPricer(const Model& model);

  [[nodiscard]] Load load_of(const Retailer& retailer) const;

  [[nodiscard]] double cost(const Load& load, double length) const {
    double trips = load.demand * trips_per_demand_;
    const double counted = cycle_.trip_cost_in_quantity(length);
    // Unless full loads are the cheapest even without shortages, the trips need the iteration.
    // Where every cost is counted, the trips minimise the cost, so an error in them matters far
    // less.
    if (2 * counted * trips * trips < load.holding) [[unlikely]]
      trips = trips_below_cap(load, counted, cycle_.quantity_counts_all_costs() ? 1e-7 : 1e-11);
    double total = cycle_.trip_cost(length) * trips + load.holding / (2 * trips);
    StockTable& table = *table_;
    for (const StockItem& item : load.items.all()) {
      const Terms& terms = products_[item.product];
      const double odds = terms.odds_per_trip * trips - 1;
      // Without a promise, and with R above the mean, one look-up is enough.
      if (odds >= terms.least_plain_odds) [[likely]] {
        const LeadTimeSum lead_time = lead_time_of(item, terms);
        total += terms.holding_cost *
                 (item.is_shared ? lead_time.scale : item.count * lead_time.scale) *
                 table.at(lead_time.terms, odds).stock_cost;
      } else {
        total += stock_of(item, trips).cost;
      }
    }
    return total;
  }

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const {
    for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
  }

  /// The volume of one trip.
  [[nodiscard]] double quantity(const Load& load, double length) const;

  /// The trips and orders with full loads, where safety stock and shortages cannot cost less than
  /// nothing.
  [[nodiscard]] double floor(double demand, double length) const {
    const double trips = demand * trips_per_demand_;
    return trips >= trips_without_credit_ ? cycle_.trip_cost(length) * trips : -unlimited;
  }

  [[nodiscard]] double haulage_rate(double all_demand, double length) const;

 private:
  struct Terms : ProductTerms {
    double odds_per_trip = 0;     ///< h- / h+
    double least_plain_odds = 1;  ///< Unlimited under a promise.
  };

  /// Of an item and those like it, at some number of trips.
  struct Stock {
    double cost = 0;  ///< Of safety stock and shortages.
    /// What the shortages of one cycle weigh in the choice of the trips.
    double shortage_a_cycle = 0;
  };

  [[nodiscard]] static LeadTimeSum lead_time_of(const StockItem& item, const Terms& terms) {
    const LeadTimeDemand& each = terms.lead_time;
    if (each.distribution == Distribution::uniform)
      return {item.is_shared ? item.count : 1, item.mean, each.max - each.min};
    return {StandardDemand::normal, item.mean, std::sqrt(item.variance)};
  }

  [[nodiscard]] Stock stock_of(const StockItem& item, double trips) const;

  [[nodiscard]] double trips_below_cap(const Load& load, double counted, double tolerance) const;

  CycleCost cycle_;
  double capacity_;
  double trips_per_demand_;
  double trips_without_credit_ = 0;
  std::vector<Terms> products_;
  SafetyStock holder_;
  StockTable* table_ = &StockTable::of_this_thread();
  PromiseTable* promises_ = &PromiseTable::of_this_thread();
};

}  // namespace clrip
