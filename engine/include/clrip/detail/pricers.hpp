#pragma once

#include <cmath>
#include <cstddef>
#include <span>

#include "clrip/detail/cycle_cost.hpp"
#include "clrip/detail/route_limits.hpp"
#include "clrip/detail/standard_demand.hpp"
#include "clrip/detail/stock_pricer.hpp"
#include "clrip/detail/stock_table.hpp"
#include "clrip/instance.hpp"

// The pricers of models with one kind of vehicle. clrip/pricer.hpp says what they offer.

namespace clrip {

/// Classical location-routing: a route costs a fixed amount plus its length times a rate.
class DistancePricer : public RouteLimits {
 public:
  struct Load {
    double demand = 0;

    Load operator+(Load other) const { return {demand + other.demand}; }
  };

  explicit DistancePricer(const Model& model)
      : RouteLimits(model),
        dispatch_cost_(model.dispatch_cost),
        distance_cost_(model.distance_cost),
        route_capacity_(model.route_capacity) {}

  [[nodiscard]] static Load load_of(const Retailer& retailer) { return {retailer.demand}; }

  [[nodiscard]] double cost(Load /*load*/, double length) const {
    return dispatch_cost_ + distance_cost_ * length;
  }

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const;

  [[nodiscard]] double floor(double demand, double length) const { return cost({demand}, length); }

  [[nodiscard]] double haulage_rate(double all_demand, double length) const;

 private:
  double dispatch_cost_;
  double distance_cost_;
  double route_capacity_;
};

/// How to find a Q that is below its cap. The two agree to 1e-9, but not to the last bit. So the
/// paper's algorithms keep to the iteration, and with it to their solutions for a seed.
enum class QuantityMethod { secant, iteration };

/// Equation (16), for the two inventory pricers below. A route's demand during lead time is `mean +
/// scale * StandardDemand(terms)`. "Odds" are (1 - p) / p, where p is the stockout probability of
/// (15).
class InventoryCost : public CycleCost {
 public:
  using LeadTime = LeadTimeSum;

  InventoryCost(const Model& model, QuantityMethod method);

  [[nodiscard]] double cost(double demand, double length, LeadTime lead_time) const {
    // Here no iteration is needed.
    if (is_capped(demand, length) && reorders_above_mean(demand)) [[likely]] {
      const double stock_cost = table_->at(lead_time.terms, odds_at_cap(demand)).stock_cost;
      return trips_at_cap(demand, length) +
             (cycle_stock_cost_ + model_.holding_cost * lead_time.scale * stock_cost);
    }
    const double travel = model_.distance_cost * length;
    return method_ == QuantityMethod::secant
               ? extrapolate(demand, travel, lead_time.terms, lead_time.mean, lead_time.scale)
               : iterate(demand, travel, lead_time.terms, lead_time.mean, lead_time.scale);
  }

  /// The same, and it sets Q.
  double cost(double demand, double length, LeadTime lead_time, double& quantity) const {
    quantity = model_.vehicle_capacity;
    if (is_capped(demand, length)) [[likely]]
      return cost(demand, length, lead_time);
    return iterate(demand, model_.distance_cost * length, lead_time.terms, lead_time.mean,
                   lead_time.scale, &quantity);
  }

  /// A lower bound on `cost`. Where the shortcut above applies, it is the cost without safety stock
  /// and shortages, which cannot be negative there. Elsewhere it is minus infinity. It only selects
  /// between values, so a loop over it can be vectorised.
  [[nodiscard]] double floor(double demand, double length) const {
    const double bound = trips_at_cap(demand, length) + cycle_stock_cost_;
    const double if_capped = reorders_above_mean(demand) ? bound : -unlimited;
    return is_capped(demand, length) ? if_capped : -unlimited;
  }

 private:
  friend class InventoryBatch;

  /// The Hadley-Whitin iteration on the tables, for routes that the shortcut in `cost` misses.
  [[nodiscard]] double iterate(double demand, double travel, std::size_t terms, double mean,
                               double scale, double* found_quantity = nullptr) const;
  /// The same result from two look-ups, as a rule. It leaves awkward routes to `iterate`.
  [[nodiscard]] double extrapolate(double demand, double travel, std::size_t terms, double mean,
                                   double scale) const;

  QuantityMethod method_;
  StockTable* table_ = &StockTable::of_this_thread();
  double two_over_holding_;
  double secant_tolerance_;
};

/// The inventory objective with uniform lead-time demand. All retailers have the same range, so the
/// route's distribution depends only on how many it has.
class UniformPricer : public RouteLimits {
 public:
  struct Load {
    double demand = 0;
    std::size_t retailers = 0;

    Load operator+(Load other) const {
      return {demand + other.demand, retailers + other.retailers};
    }
  };

  explicit UniformPricer(const Model& model, QuantityMethod method = QuantityMethod::secant)
      : RouteLimits(model),
        inventory_(model, method),
        mean_((model.lead_time_demand.min + model.lead_time_demand.max) / 2),
        width_(model.lead_time_demand.max - model.lead_time_demand.min) {}

  [[nodiscard]] static Load load_of(const Retailer& retailer) { return {retailer.demand, 1}; }

  [[nodiscard]] double cost(Load load, double length) const {
    const double mean = mean_ * static_cast<int>(load.retailers);
    return inventory_.cost(load.demand, length, {load.retailers, mean, width_});
  }

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const;

  [[nodiscard]] double floor(double demand, double length) const {
    return inventory_.floor(demand, length);
  }

  [[nodiscard]] double haulage_rate(double all_demand, double length) const {
    return inventory_.haulage_rate(all_demand, length);
  }

 private:
  InventoryCost inventory_;
  double mean_;
  double width_;
};

/// The inventory objective with normal lead-time demand. The retailers are independent, so their
/// means and variances add up.
class NormalPricer : public RouteLimits {
 public:
  struct Load {
    double demand = 0;
    double mean = 0;
    double variance = 0;

    Load operator+(Load other) const {
      return {demand + other.demand, mean + other.mean, variance + other.variance};
    }
  };

  explicit NormalPricer(const Model& model, QuantityMethod method = QuantityMethod::secant)
      : RouteLimits(model), inventory_(model, method), each_(model.lead_time_demand) {}

  [[nodiscard]] Load load_of(const Retailer& retailer) const {
    const double sd = retailer.lead_time_sd.value_or(each_.sd);
    return {retailer.demand, retailer.lead_time_mean.value_or(each_.mean), sd * sd};
  }

  [[nodiscard]] double cost(Load load, double length) const {
    return inventory_.cost(load.demand, length,
                           {StandardDemand::normal, load.mean, std::sqrt(load.variance)});
  }

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const;

  [[nodiscard]] double floor(double demand, double length) const {
    return inventory_.floor(demand, length);
  }

  [[nodiscard]] double haulage_rate(double all_demand, double length) const {
    return inventory_.haulage_rate(all_demand, length);
  }

 private:
  InventoryCost inventory_;
  LeadTimeDemand each_;
};

/// The pricer of a model with one vehicle, and the paper's stock or none.
template <class Use>
auto with_plain_pricer(const Model& model, Use&& use,
                       QuantityMethod method = QuantityMethod::secant) {
  if (model.objective == Objective::distance) return use(DistancePricer(model));
  if (model.lead_time_demand.distribution == Distribution::normal)
    return use(NormalPricer(model, method));
  return use(UniformPricer(model, method));
}

/// `with_pricer` for a model without a fleet or terms. These pricers give a cost to a route of any
/// length, so the search must ask `can_drive`, or refuse a model that limits the length.
template <class Use>
auto with_one_vehicle_pricer(const Model& model, Use&& use,
                             QuantityMethod method = QuantityMethod::secant) {
  if (has_stock_items(model)) return use(StockPricer(model));
  return with_plain_pricer(model, use, method);
}

}  // namespace clrip
