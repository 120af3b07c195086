#include "engine/model/term_floors.hpp"

#include <algorithm>
#include <cmath>

#include "clrip/detail/cycle_cost.hpp"
#include "clrip/detail/limits.hpp"
#include "clrip/detail/stock_items.hpp"

namespace clrip {
namespace {

/// A rate that is not exact is lowered by this share, which is more than its powers round.
constexpr double rate_margin = 1e-10;

}  // namespace

TermFloors::TermFloors(const Instance& instance)
    : instance_(instance), rates_(instance.model.terms.size(), {Rates()}) {
  const Model& model = instance.model;
  const Formulas formulas(model);
  std::array<bool, max_sums> signed_sums = {};
  for (const Retailer& retailer : instance.retailers) {
    everyone_ = everyone_ + served_.emplace_back(formulas.served_by(retailer));
    for (std::size_t i = 0; i < max_sums; ++i)
      signed_sums.at(i) |= !(served_.back().sums.at(i) >= 0);
  }
  set_ranges();
  const ShapeFinder finder(model, signed_sums);
  for (const std::size_t term : terms_to_heed(model, Term::Scope::route)) {
    const Shape shape = finder.shape_of(term, formulas.values_of(model));
    rates_[term] = {rates_of(shape, Term::Scope::route)};
    do_all_rise_ &= trend_of(shape) != Trend::unknown;
    needs_quantity_ |= formulas.names(term, "quantity") || formulas.names(term, "trips");
  }
  for (const std::size_t term : terms_to_heed(model, Term::Scope::depot)) {
    rates_[term].clear();
    for (const Depot& depot : instance.depots) {
      rates_[term].push_back(
          rates_of(finder.shape_of(term, formulas.values_of(depot)), Term::Scope::depot));
    }
    if (model.terms[term].max_each < unlimited ||
        !std::ranges::all_of(rates_[term], &Rates::is_exact))
      partly_counted_.push_back(model.terms[term].name);
  }
}

/// By (14), Q is least for no length, no shortages and the product that is dearest to hold.
void TermFloors::set_ranges() {
  Model model = instance_.model;
  const Range demand{std::ranges::min(served_, {}, &Served::demand).demand,
                     outer_limit(std::min(model.route_capacity, everyone_.demand))};
  if (model.objective == Objective::distance) {
    trips_ = {1, 1};
    quantity_ = demand;
    return;
  }
  double dearest = 0;
  for (std::size_t product = 0; product < product_count(model); ++product)
    dearest =
        std::max(dearest, terms_of(model, product).holding_cost / terms_of(model, product).size);
  model.holding_cost = dearest;
  const CycleCost cycle(model);
  const auto least_quantity = [&](double of_demand) {
    return cycle.quantity_at(of_demand, cycle.trip_cost_in_quantity(0));
  };
  quantity_ = {least_quantity(demand.least), model.vehicle_capacity};
  trips_ = {demand.least / model.vehicle_capacity, demand.most / least_quantity(demand.most)};
}

double TermFloors::Range::least_power(double exponent) const {
  return portable_arithmetic.power(exponent >= 0 ? least : most, exponent);
}

TermFloors::Rates TermFloors::rates_of(const Shape& shape, Term::Scope scope) const {
  Rates rates;
  for (const Monomial& part : shape) {
    if (part.factor == 0 || add_as_share(part, scope == Term::Scope::depot, rates)) continue;
    // The amount itself is never negative, so rates of 0 hold whatever its parts are.
    if (!part.is_never_negative()) return {.is_exact = false};
    rates.is_exact = false;
    if (scope == Term::Scope::route) add_as_trips(part, rates);
  }
  return rates;
}

/// Takes a multiple of the demand, the stops or one sum. With `takes_chord` it also takes a lower
/// power of one, such as its root, by the straight line from 0 to where everyone is served.
bool TermFloors::add_as_share(const Monomial& part, bool takes_chord, Rates& rates) const {
  const auto& powers = part.powers;
  if (part.has_rest || powers[Monomial::length] != 0 ||
      powers[Monomial::trips] != powers[Monomial::quantity])
    return false;
  struct Figure {
    double power;
    double most;
    double* rate;
  };
  const Figure stops{powers[Monomial::stops], static_cast<double>(everyone_.retailers),
                     &rates.stop};
  std::vector<Figure> named = {stops, {powers[Monomial::trips], everyone_.demand, &rates.demand}};
  for (std::size_t i = 0; i < max_sums; ++i)
    named.push_back({powers.at(Monomial::first_sum + i), everyone_.sums.at(i), &rates.sums.at(i)});
  std::erase_if(named, [](const Figure& one) { return one.power == 0; });
  if (named.size() > 1) return false;
  const auto [power, most, rate] = named.empty() ? stops : named.front();
  if (!std::isfinite(most)) return false;
  if (power == 1) {
    *rate += part.factor;
    return true;
  }
  if (!takes_chord || power < 0 || power > 1 || !part.is_never_negative() || most <= 0)
    return false;
  *rate += (1 - rate_margin) * part.factor * portable_arithmetic.power(most, power - 1);
  rates.is_exact = false;
  return true;
}

/// Takes a multiple of `trips` or of `length * trips`, with the other figures at their least.
void TermFloors::add_as_trips(const Monomial& part, Rates& rates) const {
  const auto& powers = part.powers;
  const double of_length = powers[Monomial::length];
  const auto of_sums = std::span(powers).subspan(Monomial::first_sum);
  if (part.has_rest || (of_length != 0 && of_length != 1) || powers[Monomial::stops] < 0 ||
      std::ranges::count(of_sums, 0.0) < std::ssize(of_sums))
    return;
  const double rate = part.factor * trips_.least_power(powers[Monomial::trips] - 1) *
                      quantity_.least_power(powers[Monomial::quantity]);
  if (std::isfinite(rate))
    (of_length == 1 ? rates.trip_length : rates.trip) += (1 - rate_margin) * rate;
}

Instance TermFloors::relaxed(std::span<const double> prices) const {
  Instance relaxed = instance_;
  Model& model = relaxed.model;
  for (std::size_t term = 0; term < prices.size(); ++term) {
    model.distance_cost += prices[term] * rates_[term].front().trip_length;
    // The floor under stock items needs the most trips, which a dearer dispatch would understate.
    if (!has_stock_items(model)) model.dispatch_cost += prices[term] * rates_[term].front().trip;
  }
  model.terms.clear();
  return relaxed;
}

double TermFloors::share(std::size_t term, std::size_t depot, const Served& served) const {
  const Rates& rates = rates_[term][rates_[term].size() > 1 ? depot : 0];
  double total = rates.demand * served.demand + rates.stop * static_cast<double>(served.retailers);
  for (std::size_t i = 0; i < max_sums; ++i)
    total += rates.sums[i] != 0 ? rates.sums[i] * served.sums[i] : 0;
  return total;
}

}  // namespace clrip
