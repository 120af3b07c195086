#pragma once

// The reference evaluator's stock: a lead-time demand, one item's policy, and a route of items.

#include "clrip/detail/standard_demand.hpp"
#include "clrip/detail/stock_items.hpp"
#include "clrip/solution.hpp"

namespace clrip {

/// X, the demand of some retailers during lead time.
class TotalLeadTimeDemand {
 public:
  TotalLeadTimeDemand(const LeadTimeDemand& each, std::size_t retailers, double mean,
                      double variance);

  [[nodiscard]] double exceeded_with(double probability) const;
  [[nodiscard]] double shortage(double reorder_point) const;

  /// The least reorder point with at most this shortage, and the chance that X exceeds it.
  [[nodiscard]] std::pair<double, double> point_with_shortage(double shortage) const;

 private:
  StandardDemand standard_;
  double mean_;
  double scale_;
};

struct ItemPolicy {
  double reorder_point = 0;
  double shortage = 0;
  /// The product's shortage cost, or under a promise that binds the one that would give this point.
  double shortage_price = 0;
};

/// The cheapest policy that keeps the promise, with so many trips in a period.
ItemPolicy policy_of(const StockItem& item, const ProductTerms& terms, double trips);

/// One of a route's items. `stop` is the place on the route of its retailer, if it is not shared.
struct RouteItem {
  StockItem item;
  std::size_t stop = 0;
};

/// `price_route` for a model that `has_stock_items`. `demand` counts each product by its size.
PricedRoute price_items(const Model& model, std::span<const RouteItem> items, double demand,
                        double length);

}  // namespace clrip
