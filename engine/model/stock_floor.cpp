#include "engine/model/stock_floor.hpp"

#include <cmath>

#include "clrip/detail/limits.hpp"
#include "clrip/detail/stock_items.hpp"
#include "engine/model/reference_stock.hpp"
#include "engine/model/validation.hpp"

namespace clrip {
namespace {

/// A floor is lowered by this share of its terms, which is more than the evaluators differ.
constexpr double floor_margin = 1e-8;

/// What the retailer's demand would cost to hold for a period.
double holding_of(const Model& model, const Retailer& retailer) {
  double holding = 0;
  for (std::size_t product = 0; product < product_count(model); ++product) {
    const ProductTerms terms = terms_of(model, product);
    holding += terms.holding_cost * item_of(retailer, product, terms, model.safety_stock).demand;
  }
  return holding;
}

/// The most shortage in a cycle that the promise allows for this retailer's demand, on any route.
double allowed_shortage(const Model& model, const Retailer& retailer, const StockItem& item,
                        const ProductTerms& terms) {
  return (1 - terms.min_fill_rate) * item.demand * model.vehicle_capacity / retailer.demand;
}

}  // namespace

StockFloor::StockFloor(const Instance& instance)
    : model_(instance.model),
      plain_(model_),
      fixed_(model_.dispatch_cost + (model_.order_cost_in_quantity ? model_.order_cost : 0)) {
  double cheapest = unlimited;
  double dearest = 0;
  for (const Retailer& retailer : instance.retailers) {
    cheapest = std::min(cheapest, holding_of(model_, retailer) / retailer.demand);
    dearest = std::max(dearest, holding_of(model_, retailer) / retailer.demand);
  }
  plain_.holding_cost = cheapest;
  plain_.products.clear();

  const double cap = model_.vehicle_capacity;
  const double fullest = outer_limit(std::min(model_.route_capacity, total_demand(instance)));
  most_trips_ = std::max(fullest / cap, std::sqrt(dearest * fullest / (2 * fixed_)));
  cap_threshold_ = cap * cap * dearest / 2;

  for (std::size_t product = 0; product < product_count(model_); ++product) {
    const ProductTerms terms = terms_of(model_, product);
    double gain = 0;
    for (const Retailer& retailer : instance.retailers) {
      const StockItem item = item_of(retailer, product, terms, model_.safety_stock);
      if (item.demand > 0) gain += item.mean - allowed_shortage(model_, retailer, item, terms);
    }
    is_held_by_promise_.push_back(terms.min_fill_rate > 0 && gain > 0);
    if (terms.min_fill_rate == 0) continue;
    orderly_from_ = std::max(orderly_from_, 2 * cap * terms.holding_cost / terms.shortage_cost);
  }
  if (!model_.order_cost_in_quantity && model_.order_cost > 0) orderly_from_ = unlimited;
}

double StockFloor::credit(const Retailer& retailer) const {
  // No route with this retailer makes fewer trips.
  const double trips = retailer.demand / model_.vehicle_capacity;
  const double holding = holding_of(model_, retailer);
  double least =
      ((1 - floor_margin) * holding - plain_.holding_cost * retailer.demand) / (2 * most_trips_);
  least = std::max(least, 0.0);
  for (std::size_t product = 0; product < product_count(model_); ++product) {
    const ProductTerms terms = terms_of(model_, product);
    const StockItem item = item_of(retailer, product, terms, model_.safety_stock);
    if (item.demand == 0) continue;
    const double most_short =
        is_held_by_promise_[product] ? allowed_shortage(model_, retailer, item, terms) : item.mean;
    double own = -std::max(0.0, terms.holding_cost - terms.shortage_cost * trips) * most_short;
    if (!item.is_shared) {
      const ItemPolicy policy = policy_of(item, terms, trips);
      const double shortages = terms.shortage_cost * policy.shortage * trips;
      const double held = terms.holding_cost * policy.reorder_point;
      const double usual = terms.holding_cost * item.mean;
      own = std::max(own, shortages + held - usual - floor_margin * (shortages + held + usual));
    }
    least += own;
  }
  return -least;
}

}  // namespace clrip
