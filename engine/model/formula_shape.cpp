#include "engine/model/formula_shape.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "engine/model/fleet.hpp"

namespace clrip {
namespace {

/// A longer sum is known only by its sign and its trend.
constexpr std::size_t most_monomials = 64;

/// muparser passes only numbers on. So a shape goes as a NaN whose spare bits are its place here.
thread_local std::vector<Shape> shapes_in_use;
constexpr std::uint64_t shape_mark = 0x7ffc'0000'0000'0000;
constexpr std::uint64_t place_bits = 0xffff'ffff;

bool is_shape(double value) {
  return (std::bit_cast<std::uint64_t>(value) & ~place_bits) == shape_mark;
}

Shape rest_that_is(bool is_never_negative, Trend trend) {
  return {{.has_rest = true, .rest_trend = trend, .is_signed = !is_never_negative}};
}

Shape shape_in(double value) {
  if (is_shape(value)) return shapes_in_use.at(std::bit_cast<std::uint64_t>(value) & place_bits);
  return std::isfinite(value) ? Shape{{value}} : rest_that_is(value > 0, Trend::flat);
}

bool is_never_negative(const Shape& shape) {
  return std::ranges::all_of(shape, &Monomial::is_never_negative);
}

Trend flat_or_unknown(Trend trend) {
  return trend == Trend::flat ? trend : Trend::unknown;
}

double as_value(Shape shape) {
  if (!std::ranges::all_of(shape, [](const Monomial& one) { return std::isfinite(one.factor); }))
    shape = rest_that_is(false, Trend::unknown);
  if (shape.size() > most_monomials)
    shape = rest_that_is(is_never_negative(shape), trend_of(shape));
  shapes_in_use.push_back(std::move(shape));
  return std::bit_cast<double>(shape_mark | (shapes_in_use.size() - 1));
}

Shape sum_of(Shape first, const Shape& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Shape negative_of(Shape shape) {
  for (Monomial& one : shape) one.factor = -one.factor;
  return shape;
}

Shape product_of(const Shape& first, const Shape& second) {
  Shape product;
  for (const Monomial& one : first) {
    for (Monomial other : second) {
      other.factor *= one.factor;
      for (std::size_t i = 0; i < one.powers.size(); ++i) other.powers.at(i) += one.powers.at(i);
      other.has_rest |= one.has_rest;
      other.rest_trend = std::max(other.rest_trend, one.rest_trend);
      other.is_signed |= one.is_signed;
      product.push_back(other);
    }
  }
  return product;
}

Shape raised(const Shape& base, double exponent) {
  if (base.size() == 1 && is_never_negative(base)) {
    Monomial one = base.front();
    one.factor = portable_arithmetic.power(one.factor, exponent);
    for (double& power : one.powers) power *= exponent;
    if (exponent < 0) one.rest_trend = flat_or_unknown(one.rest_trend);
    return {one};
  }
  const bool keeps_order = is_never_negative(base) && exponent >= 0;
  // An odd power keeps a sign, and a fractional one gives no number for a negative base.
  return rest_that_is(is_never_negative(base) || std::abs(std::fmod(exponent, 2)) != 1,
                      keeps_order ? trend_of(base) : flat_or_unknown(trend_of(base)));
}

Shape difference_between(const Shape& first, const Shape& second) {
  return sum_of(first, negative_of(second));
}

Shape quotient_of(const Shape& first, const Shape& second) {
  return product_of(first, raised(second, -1));
}

Shape is_greater_shape(const Shape& first, const Shape& second) {
  return rest_that_is(true, trend_of(difference_between(first, second)));
}

Shape is_less_shape(const Shape& lower, const Shape& upper) {
  return is_greater_shape(upper, lower);
}

Shape is_equal_shape(const Shape& first, const Shape& second) {
  return rest_that_is(true, flat_or_unknown(trend_of(sum_of(first, second))));
}

Shape root_of(const Shape& shape) {
  return raised(shape, 0.5);
}

Shape size_of(const Shape& shape) {
  return is_never_negative(shape) ? shape : rest_that_is(true, flat_or_unknown(trend_of(shape)));
}

Shape exponential_of(const Shape& shape) {
  return rest_that_is(true, trend_of(shape));
}

Shape logarithm_of(const Shape& shape) {
  return rest_that_is(false, trend_of(shape));
}

// These work on plain numbers as the real arithmetic does, and otherwise on shapes.

template <Arithmetic::Unary Arithmetic::*on_number, auto on_shape>
double unary(double value) {
  return is_shape(value) ? as_value(on_shape(shape_in(value)))
                         : (portable_arithmetic.*on_number)(value);
}

template <Arithmetic::Binary Arithmetic::*on_numbers, auto on_shapes>
double binary(double first, double second) {
  return is_shape(first) || is_shape(second)
             ? as_value(on_shapes(shape_in(first), shape_in(second)))
             : (portable_arithmetic.*on_numbers)(first, second);
}

double power_of_shapes(double base, double exponent) {
  if (!is_shape(base) && !is_shape(exponent)) return portable_arithmetic.power(base, exponent);
  if (std::isfinite(exponent)) return as_value(raised(shape_in(base), exponent));
  return as_value(
      rest_that_is(is_never_negative(shape_in(base)),
                   flat_or_unknown(trend_of(sum_of(shape_in(base), shape_in(exponent))))));
}

template <Arithmetic::Variadic Arithmetic::*on_numbers>
double extreme_of(const double* values, int count) {
  const std::span all(values, static_cast<std::size_t>(count));
  if (std::ranges::none_of(all, is_shape)) return (portable_arithmetic.*on_numbers)(values, count);
  Trend trend = Trend::flat;
  int never_negative = 0;
  for (const double value : all) {
    trend = std::max(trend, trend_of(shape_in(value)));
    never_negative += is_never_negative(shape_in(value)) ? 1 : 0;
  }
  return as_value(
      rest_that_is(never_negative >= (on_numbers == &Arithmetic::max ? 1 : count), trend));
}

const Arithmetic arithmetic_of_shapes = {
    .add = binary<&Arithmetic::add, sum_of>,
    .subtract = binary<&Arithmetic::subtract, difference_between>,
    .multiply = binary<&Arithmetic::multiply, product_of>,
    .divide = binary<&Arithmetic::divide, quotient_of>,
    .power = power_of_shapes,
    .less = binary<&Arithmetic::less, is_less_shape>,
    .greater = binary<&Arithmetic::greater, is_greater_shape>,
    .at_most = binary<&Arithmetic::at_most, is_less_shape>,
    .at_least = binary<&Arithmetic::at_least, is_greater_shape>,
    .equal = binary<&Arithmetic::equal, is_equal_shape>,
    .unequal = binary<&Arithmetic::unequal, is_equal_shape>,
    .negate = unary<&Arithmetic::negate, negative_of>,
    .sqrt = unary<&Arithmetic::sqrt, root_of>,
    .abs = unary<&Arithmetic::abs, size_of>,
    .exp = unary<&Arithmetic::exp, exponential_of>,
    .log = unary<&Arithmetic::log, logarithm_of>,
    .min = extreme_of<&Arithmetic::min>,
    .max = extreme_of<&Arithmetic::max>};

double figure_value(std::initializer_list<std::size_t> figures, bool is_signed = false) {
  Monomial one{.is_signed = is_signed};
  for (const std::size_t figure : figures) one.powers.at(figure) = 1;
  return as_value({one});
}

}  // namespace

bool Monomial::is_product_of(std::initializer_list<Figure> figures) const {
  Monomial plain;
  for (const Figure figure : figures) plain.powers.at(figure) = 1;
  return !has_rest && powers == plain.powers;
}

Trend trend_of(const Shape& shape) {
  Trend trend = Trend::flat;
  for (const Monomial& one : shape) {
    const double power = one.powers[Monomial::length];
    if (power == 0 && one.rest_trend == Trend::flat) continue;
    const bool rises = one.is_never_negative() && power >= 0 && one.rest_trend != Trend::unknown;
    trend = std::max(trend, rises ? Trend::rising : Trend::unknown);
  }
  return trend;
}

bool may_fall_with_length(const Instance& instance) {
  if (!has_terms(instance)) return false;
  const Formulas formulas(instance.model);
  const ShapeFinder finder(instance.model);
  for (const Model& vehicle : vehicle_models(instance.model)) {
    for (const std::size_t term : terms_to_heed(vehicle, Term::Scope::route)) {
      const Shape shape = finder.shape_of(term, formulas.values_of(vehicle));
      // By (14), the quantity grows at most about as the root of the length.
      const auto falls_with_trips = [](const Monomial& one) {
        const auto& powers = one.powers;
        return powers[Monomial::trips] - powers[Monomial::quantity] > 2 * powers[Monomial::length];
      };
      if (trend_of(shape) == Trend::unknown || (vehicle.objective == Objective::inventory &&
                                                std::ranges::any_of(shape, falls_with_trips)))
        return true;
    }
  }
  return false;
}

ShapeFinder::ShapeFinder(const Model& model) : ShapeFinder(model, {}) {
  signed_sums_.fill(true);
}

ShapeFinder::ShapeFinder(const Model& model, const std::array<bool, max_sums>& signed_sums)
    : formulas_(model, arithmetic_of_shapes), signed_sums_(signed_sums) {
  for (std::size_t term = 0; term < model.terms.size(); ++term)
    has_condition_.push_back(formulas_.expression(term).text.find('?') != std::string::npos);
}

Shape ShapeFinder::shape_of(std::size_t term, const Formulas::OwnValues& own) const {
  // muparser follows only one branch of a condition.
  if (has_condition_[term])
    return rest_that_is(true, formulas_.names(term, "length") ? Trend::unknown : Trend::flat);
  shapes_in_use.clear();
  Formulas::Figures figures{.demand = figure_value({Monomial::trips, Monomial::quantity}),
                            .stops = figure_value({Monomial::stops}),
                            .length = figure_value({Monomial::length}),
                            .quantity = figure_value({Monomial::quantity}),
                            .trips = figure_value({Monomial::trips})};
  for (std::size_t i = 0; i < max_sums; ++i)
    figures.sums.at(i) = figure_value({Monomial::first_sum + i}, signed_sums_.at(i));
  formulas_.set(own, figures);
  return shape_in(formulas_.amount(term));
}

}  // namespace clrip
