#include "clrip/detail/stock_items.hpp"

#include <tuple>

namespace clrip {

ProductTerms terms_of(const Model& model, std::size_t product) {
  static const Product plain;
  const Product& own = model.products.empty() ? plain : model.products[product];
  return {own.size, own.holding_cost.value_or(model.holding_cost),
          own.shortage_cost.value_or(model.shortage_cost),
          own.min_fill_rate.value_or(model.min_fill_rate),
          own.lead_time_demand.value_or(model.lead_time_demand)};
}

bool has_normal_demand(const Model& model) {
  for (std::size_t product = 0; product < product_count(model); ++product) {
    if (terms_of(model, product).lead_time.distribution == Distribution::normal) return true;
  }
  return false;
}

double volume_of(const Model& model, const Retailer& retailer) {
  if (model.products.empty()) return retailer.demand;
  double volume = 0;
  for (std::size_t product = 0; product < retailer.demands.size(); ++product)
    volume += model.products.at(product).size * retailer.demands[product];
  return volume;
}

StockItem item_of(const Retailer& retailer, std::size_t product, const ProductTerms& terms,
                  SafetyStock holder) {
  const LeadTimeDemand& each = terms.lead_time;
  const bool is_uniform = each.distribution == Distribution::uniform;
  const double sd = retailer.lead_time_sd.value_or(each.sd);
  return {
      .product = static_cast<std::uint16_t>(product),
      .is_shared = holder == SafetyStock::route,
      .count = 1,
      .demand = retailer.demands.empty() ? retailer.demand : retailer.demands[product],
      .mean = is_uniform ? (each.min + each.max) / 2 : retailer.lead_time_mean.value_or(each.mean),
      .variance = is_uniform ? (each.max - each.min) * (each.max - each.min) / 12 : sd * sd};
}

StockItems StockItems::operator+(const StockItems& other) const {
  const auto order = [](const StockItem& one, const StockItem& two) -> std::partial_ordering {
    if (one.product != two.product || one.is_shared) return one.product <=> two.product;
    return std::tie(one.demand, one.mean, one.variance) <=>
           std::tie(two.demand, two.mean, two.variance);
  };
  StockItems sum;
  std::span<const StockItem> rest = other.all();
  for (StockItem item : all()) {
    for (; !rest.empty() && std::is_lt(order(rest.front(), item)); rest = rest.subspan(1))
      sum.append(rest.front());
    if (!rest.empty() && std::is_eq(order(rest.front(), item))) {
      item.count += rest.front().count;
      if (item.is_shared) {
        item.demand += rest.front().demand;
        item.mean += rest.front().mean;
        item.variance += rest.front().variance;
      }
      rest = rest.subspan(1);
    }
    sum.append(item);
  }
  for (const StockItem& item : rest) sum.append(item);
  return sum;
}

}  // namespace clrip
