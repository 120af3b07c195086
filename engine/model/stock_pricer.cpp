#include "clrip/detail/stock_pricer.hpp"

#include "engine/model/trips.hpp"

namespace clrip {
namespace {

/// With the holding cost of a unit of volume, if all products sold alike.
Model with_mean_holding_cost(Model model) {
  double holding = 0;
  double volume = 0;
  for (std::size_t product = 0; product < product_count(model); ++product) {
    holding += terms_of(model, product).holding_cost;
    volume += terms_of(model, product).size;
  }
  model.holding_cost = holding / volume;
  model.products.clear();
  return model;
}

}  // namespace

StockPricer::StockPricer(const Model& model)
    : RouteLimits(model),
      cycle_(with_mean_holding_cost(model)),
      capacity_(model.vehicle_capacity),
      trips_per_demand_(1 / model.vehicle_capacity),
      holder_(model.safety_stock) {
  for (std::size_t product = 0; product < product_count(model); ++product) {
    const ProductTerms terms = terms_of(model, product);
    products_.push_back(
        {terms, terms.shortage_cost / terms.holding_cost, terms.min_fill_rate > 0 ? unlimited : 1});
    trips_without_credit_ = std::max(trips_without_credit_, 1 / products_.back().odds_per_trip);
  }
}

StockPricer::Load StockPricer::load_of(const Retailer& retailer) const {
  Load load{retailer.demand, 1};
  for (std::size_t product = 0; product < products_.size(); ++product) {
    StockItem item = item_of(retailer, product, products_[product], holder_);
    if (item.demand == 0) continue;
    load.holding += products_[product].holding_cost * item.demand;
    // Only a promise asks for an item's demand. Without it, most retailers' items are alike.
    if (products_[product].min_fill_rate == 0) item.demand = 0;
    load.items.append(item);
  }
  return load;
}

double StockPricer::haulage_rate(double all_demand, double length) const {
  return cycle_.haulage_rate(all_demand, length);
}

StockPricer::Stock StockPricer::stock_of(const StockItem& item, double trips) const {
  const Terms& terms = products_[item.product];
  const LeadTimeSum lead_time = lead_time_of(item, terms);
  const double odds = terms.odds_per_trip * trips - 1;
  const std::optional<StockTable::Entry> above_zero = table_->scaled_at(odds, lead_time);
  const StockTable::Entry free =
      above_zero ? *above_zero
                 : StockTable::without_stock(odds, lead_time.mean,
                                             promises_->shortage_without_stock(lead_time));
  const double times = item.is_shared ? 1 : item.count;
  const double short_a_period = (1 - terms.min_fill_rate) * item.demand;
  if (terms.min_fill_rate == 0 || free.shortage * trips <= short_a_period)
    return {times * terms.holding_cost * free.stock_cost,
            times * terms.shortage_cost * free.shortage};

  const double shortage = short_a_period / trips;
  const auto [above_mean, stockout] = promises_->at(shortage, lead_time);
  return {times * (terms.shortage_cost * short_a_period + terms.holding_cost * above_mean),
          times * terms.holding_cost * shortage / (trips * stockout)};
}

double StockPricer::quantity(const Load& load, double length) const {
  const double full = load.demand * trips_per_demand_;
  const double counted = cycle_.trip_cost_in_quantity(length);
  if (2 * counted * full * full >= load.holding) return capacity_;
  const double trips = trips_below_cap(load, counted, 1e-11);
  return trips > full ? load.demand / trips : capacity_;
}

double StockPricer::trips_below_cap(const Load& load, double counted, double tolerance) const {
  const auto trips_for = [&](double shortage_a_cycle) {
    return std::max(load.demand * trips_per_demand_,
                    std::sqrt(load.holding / (2 * (counted + shortage_a_cycle))));
  };
  double at_no_stock = 0;
  for (const StockItem& item : load.items.all()) {
    const Terms& terms = products_[item.product];
    at_no_stock += (item.is_shared ? 1 : item.count) * terms.shortage_cost *
                   promises_->shortage_without_stock(lead_time_of(item, terms));
  }
  return settle_trips(trips_for(at_no_stock), tolerance, [&](double trips) {
    double shortage_a_cycle = 0;
    for (const StockItem& item : load.items.all())
      shortage_a_cycle += stock_of(item, trips).shortage_a_cycle;
    return trips_for(shortage_a_cycle);
  });
}

}  // namespace clrip
