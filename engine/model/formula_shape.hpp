#pragma once

// What can be said of a formula for all routes or depots at once. The floors under a cost rest on
// it.

#include <array>
#include <vector>

#include "engine/model/terms.hpp"

namespace clrip {

/// How a value changes as the length grows, and all other figures stay. The later ones say less.
enum class Trend { flat, rising, unknown };

/// A number times powers of the figures. `0.2 * length * demand` has the power 1 of `length`, of
/// `trips` and of `quantity`, since the demand is the product of those two.
struct Monomial {
  enum Figure { length, trips, quantity, stops, first_sum };

  double factor = 1;
  std::array<double, first_sum + max_sums> powers = {};
  /// Whether there is a further factor of no such form, as in `max(0, length - 300)`.
  bool has_rest = false;
  Trend rest_trend = Trend::flat;
  bool is_signed = false;  ///< Whether what the number multiplies may be negative.

  [[nodiscard]] bool is_never_negative() const { return factor >= 0 && !is_signed; }
  /// Whether it is just the number times each of these figures.
  [[nodiscard]] bool is_product_of(std::initializer_list<Figure> figures) const;
};

/// A formula as a sum of those.
using Shape = std::vector<Monomial>;

Trend trend_of(const Shape& shape);

/// Whether a route's term is likely to be less on a longer route with the same retailers. That
/// includes fewer trips with a larger quantity. It only guides a search.
bool may_fall_with_length(const Instance& instance);

/// Finds shapes by letting muparser evaluate the formulas with shapes in place of numbers.
class ShapeFinder {
 public:
  /// `signed_sums` says which sums may be negative. Without it, any may be.
  ShapeFinder(const Model& model, const std::array<bool, max_sums>& signed_sums);
  explicit ShapeFinder(const Model& model);

  /// With the own values of one vehicle or depot.
  [[nodiscard]] Shape shape_of(std::size_t term, const Formulas::OwnValues& own) const;

 private:
  Formulas formulas_;
  std::vector<bool> has_condition_;  ///< For each term.
  std::array<bool, max_sums> signed_sums_;
};

}  // namespace clrip
