#include "clrip/detail/term_pricer.hpp"

#include <fmt/format.h>

#include <optional>

#include "engine/model/formula_shape.hpp"
#include "engine/support/text.hpp"

namespace clrip {

struct TermPricer::Parts {
  Parts(const Model& model, QuantityMethod method)
      : terms(model.terms),
        heeded(terms_to_heed(model, Term::Scope::route)),
        plain(model, method),
        formulas(model),
        own(formulas.values_of(model)) {
    if (has_stock_items(model)) stock.emplace(model);
    for (const std::size_t term : heeded)
      needs_quantity |= formulas.names(term, "quantity") || formulas.names(term, "trips");
  }

  std::vector<Term> terms;
  std::vector<std::size_t> heeded;
  AnyVehicle plain;
  std::optional<StockPricer> stock;
  Formulas formulas;
  Formulas::OwnValues own;
  bool needs_quantity = false;
};

std::shared_ptr<const StockPricer::Load> TermPricer::Load::stock_with(const Load& other) const {
  if (!stock || !other.stock) return stock ? stock : other.stock;
  return std::make_shared<const StockPricer::Load>(*stock + *other.stock);
}

TermPricer::TermPricer(const Model& model, QuantityMethod method)
    : RouteLimits(model),
      parts_(std::make_shared<const Parts>(model, method)),
      plain_(&parts_->plain),
      stock_(parts_->stock ? &*parts_->stock : nullptr) {
  const ShapeFinder finder(model);
  for (const std::size_t term : parts_->heeded) {
    const Shape shape = finder.shape_of(term, parts_->own);
    if (!std::ranges::all_of(shape, &Monomial::is_never_negative)) continue;
    for (const Monomial& part : shape) {
      // This leaves more room than the two ways to multiply can differ by.
      const double rate = (1 - 1e-12) * model.terms[term].price * part.factor;
      if (part.is_product_of({Monomial::length, Monomial::trips, Monomial::quantity})) {
        per_haul_ += rate;
      } else if (part.is_product_of({Monomial::length, Monomial::trips})) {
        // No route makes fewer trips than with full loads.
        (plain_->has_inventory ? per_haul_ : per_length_) +=
            plain_->has_inventory ? rate / model.vehicle_capacity : rate;
      } else if (part.is_product_of({Monomial::length})) {
        per_length_ += rate;
      }
    }
  }
}

TermPricer::Load TermPricer::load_of(const Retailer& retailer) const {
  const AnyVehicle::Load plain = plain_->load_of(retailer);
  Load load{parts_->formulas.served_by(retailer), plain.mean, plain.variance};
  if (stock_ != nullptr)
    load.stock = std::make_shared<const StockPricer::Load>(stock_->load_of(retailer));
  return load;
}

/// Stands apart, so that other models do not pay for its large load.
[[gnu::noinline]] double TermPricer::with_stock_items(const Load& load, double length,
                                                      double& quantity) const {
  StockPricer::Load stock = *load.stock;
  stock.demand = load.demand;
  if (parts_->needs_quantity) quantity = stock_->quantity(stock, length);
  return stock_->cost(stock, length);
}

/// Sets the quantity if a formula needs it.
inline double TermPricer::without_terms(const Load& load, double length, double& quantity) const {
  if (stock_ != nullptr) return with_stock_items(load, length, quantity);
  const AnyVehicle::Load plain{load.demand, load.retailers, load.mean, load.variance};
  quantity = load.demand;
  if (parts_->needs_quantity && plain_->has_inventory)
    return plain_->inventory.cost(load.demand, length, plain_->lead_time_of(plain), quantity);
  return plain_->cost(plain, length);
}

double TermPricer::cost(const Load& load, double length, Amounts& amounts) const {
  const Parts& parts = *parts_;
  double quantity = 0;
  double total = without_terms(load, length, quantity);
  parts.formulas.set(parts.own, load, length, quantity);
  for (const std::size_t term : parts.heeded) {
    const double amount = amounts[term] = parts.formulas.amount(term);
    if (!is_amount(amount)) [[unlikely]] {
      throw BadAmount(parts.terms[term], amount,
                      fmt::format("a route with {}, a demand of {:.6g} and a length of {:.6g}",
                                  counted(load.retailers, "stop"), load.demand, length));
    }
    total += parts.terms[term].price * amount;
  }
  return total;
}

double TermPricer::cost(const Load& load, double length) const {
  Amounts amounts;
  const double total = cost(load, length, amounts);
  for (const std::size_t term : parts_->heeded) {
    if (amounts[term] > working_limit(parts_->terms[term].max_each)) return unlimited;
  }
  return total;
}

double TermPricer::rough_cost(const Load& load, double length) const {
  double quantity = 0;
  double total = without_terms(load, length, quantity);
  parts_->formulas.set(parts_->own, load, length, quantity);
  for (const std::size_t term : parts_->heeded) {
    const double amount = parts_->formulas.amount(term);
    if (is_amount(amount)) total += parts_->terms[term].price * amount;
  }
  return total;
}

double TermPricer::haulage_rate(double all_demand, double length) const {
  return stock_ != nullptr ? stock_->haulage_rate(all_demand, length)
                           : plain_->haulage_rate(all_demand, length);
}

}  // namespace clrip
