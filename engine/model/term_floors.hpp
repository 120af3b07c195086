#pragma once

// Floors under the amounts of terms, in the forms that the search of `exact` can use.
// exact/README.md derives them.

#include <span>
#include <string>
#include <vector>

#include "engine/model/formula_shape.hpp"

namespace clrip {

/// The instance must have terms and no fleet, and must outlive it.
class TermFloors {
 public:
  explicit TermFloors(const Instance& instance);

  /// The instance without terms in which a trip and its length cost more, by what the routes' terms
  /// surely add to them. `prices` has one for each term.
  [[nodiscard]] Instance relaxed(std::span<const double> prices) const;

  /// What these retailers surely add to a term's amount, beside that, if this depot serves them.
  /// It is a sum over the retailers.
  [[nodiscard]] double share(std::size_t term, std::size_t depot, const Served& served) const;

  [[nodiscard]] const Served& served_by(std::size_t retailer) const { return served_[retailer]; }

  /// Whether no route's term falls as the route gets longer. That may depend on whether the
  /// quantity stays as it is.
  [[nodiscard]] bool rise_with_length(bool is_quantity_fixed) const {
    return do_all_rise_ && (is_quantity_fixed || !needs_quantity_);
  }

  /// The depots' terms that a linear program cannot hold in full: their amounts are more than
  /// their shares, or they have a `max_each`.
  [[nodiscard]] const std::vector<std::string>& partly_counted() const { return partly_counted_; }

 private:
  /// What a unit of each figure adds to an amount.
  struct Rates {
    double demand = 0;
    double stop = 0;
    std::array<double, max_sums> sums = {};
    double trip = 0;
    double trip_length = 0;  ///< For a unit of `length * trips`.
    bool is_exact = true;
  };

  struct Range {
    double least = 0;
    double most = 0;

    [[nodiscard]] double least_power(double exponent) const;
  };

  void set_ranges();
  [[nodiscard]] Rates rates_of(const Shape& shape, Term::Scope scope) const;
  bool add_as_share(const Monomial& part, bool takes_chord, Rates& rates) const;
  void add_as_trips(const Monomial& part, Rates& rates) const;

  const Instance& instance_;
  std::vector<Served> served_;
  Served everyone_;
  Range trips_;
  Range quantity_;
  std::vector<std::vector<Rates>> rates_;  ///< By term: one for a route's, or one for each depot.
  bool do_all_rise_ = true;
  bool needs_quantity_ = false;
  std::vector<std::string> partly_counted_;
};

}  // namespace clrip
