#pragma once

// An item is one stock with a reorder point: a product on a route, or a product at one retailer.

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

/// Whether the model goes past the paper's one stock for a route: it has products, own stocks or a
/// promised fill rate.
inline bool has_stock_items(const Model& model) {
  return model.objective == Objective::inventory &&
         (!model.products.empty() || model.safety_stock == SafetyStock::retailer ||
          model.min_fill_rate > 0);
}

/// A product's values, with the model's in place of those that it leaves out.
struct ProductTerms {
  double size = 1;
  double holding_cost = 0;
  double shortage_cost = 0;
  double min_fill_rate = 0;
  LeadTimeDemand lead_time = {};
};

/// A model without products counts as having one.
inline std::size_t product_count(const Model& model) {
  return std::max<std::size_t>(model.products.size(), 1);
}

ProductTerms terms_of(const Model& model, std::size_t product);

/// Whether any product's lead-time demand is normal, so that a retailer may have its own.
bool has_normal_demand(const Model& model);

/// One item, or several that are alike.
struct StockItem {
  std::uint16_t product;
  bool is_shared;  ///< Whether all the route's buyers share it.
  /// The buyers of a shared item, whose figures below are sums. Otherwise how many retailers each
  /// have an item with these figures.
  std::uint32_t count;
  double demand;
  double mean;  ///< Of the lead-time demand, like the variance.
  double variance;
};

/// The retailer's item of one product. Its demand is 0 if the retailer does not buy that.
StockItem item_of(const Retailer& retailer, std::size_t product, const ProductTerms& terms,
                  SafetyStock holder);

/// A route's items, by product. A few of them need no allocation, since a search adds lists up in
/// its inner loop.
class StockItems {
 public:
  [[nodiscard]] std::span<const StockItem> all() const {
    return {count_ > few_.size() ? many_.data() : few_.data(), count_};
  }

  /// The items must come in the order of their products.
  void append(const StockItem& item) {
    if (count_ == few_.size()) many_.assign(few_.begin(), few_.end());
    if (count_ >= few_.size()) {
      many_.push_back(item);
    } else {
      few_[count_] = item;
    }
    ++count_;
  }

  /// The items of both routes as one. Shared items of a product add up, and like ones are counted.
  StockItems operator+(const StockItems& other) const;

 private:
  std::size_t count_ = 0;
  std::array<StockItem, 4> few_{};
  std::vector<StockItem> many_;
};

}  // namespace clrip
