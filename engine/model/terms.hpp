#pragma once

// Works out the amounts of a model's terms, for the reference evaluator and the pricers alike.

#include <span>
#include <string>
#include <vector>

#include "clrip/detail/served.hpp"
#include "clrip/error.hpp"
#include "clrip/instance.hpp"
#include "engine/model/formula.hpp"

namespace clrip {

/// A formula gave an amount that is negative or not finite.
class BadAmount : public InputError {
 public:
  /// `subject` names the route or the depot.
  BadAmount(const Term& term, double amount, const std::string& subject);
};

/// The upper end leaves room for any price and any sum.
inline bool is_amount(double value) {
  return value >= 0 && value <= 1e100;
}

inline bool has_limit(const Term& term) {
  return term.max_each < unlimited || term.max_total < unlimited;
}

bool has_terms(const Instance& instance);
bool limits_terms(const Instance& instance);
bool is_for_routes(const Instance& instance, std::size_t term);

/// Whether the terms tie the routes together, through a depot or a limit.
bool terms_join_routes(const Instance& instance);

/// The terms of this scope that a search must heed, because they have a price or a limit.
std::vector<std::size_t> terms_to_heed(const Model& model, Term::Scope scope);

/// The model in which no term has a `max_each`, for a search that keeps those limits by itself.
Model without_max_each(Model model);

/// A model's formulas, ready to be evaluated. They must have passed `find_bad_term`. Only one
/// thread may use it at a time.
class Formulas {
 public:
  /// What a formula sees of its route or depot.
  struct Figures {
    double demand = 0;
    double stops = 0;
    double length = 0;
    double quantity = 0;
    double trips = 0;
    std::array<double, max_sums> sums = {};
  };

  /// The values of the other names, for one vehicle or depot.
  using OwnValues = std::vector<double>;

  explicit Formulas(const Model& model, const Arithmetic& arithmetic = portable_arithmetic);
  Formulas(const Formulas&) = delete;
  Formulas& operator=(const Formulas&) = delete;

  [[nodiscard]] const Expression& expression(std::size_t term) const { return expressions_[term]; }
  /// Whether the term's formula has this name outside its sums.
  [[nodiscard]] bool names(std::size_t term, std::string_view name) const;

  [[nodiscard]] Served served_by(const Retailer& retailer) const;
  [[nodiscard]] OwnValues values_of(const Model& vehicle) const;
  [[nodiscard]] OwnValues values_of(const Depot& depot) const;

  /// Chooses the route or the depot that `amount` is about. A depot has no length or quantity.
  void set(const OwnValues& own, const Figures& figures) const {
    figures_ = figures;
    for (std::size_t i = 0; i < own.size(); ++i) own_[i] = own[i];
  }

  void set(const OwnValues& own, const Served& served, double length = 0,
           double quantity = 0) const {
    figures_.demand = served.demand;
    figures_.stops = static_cast<double>(served.retailers);
    figures_.length = length;
    figures_.quantity = quantity;
    // Under the distance objective the quantity is the demand, which may be 0.
    figures_.trips = quantity > 0 ? served.demand / quantity : 1;
    for (std::size_t i = 0; i < sums_.size(); ++i) figures_.sums[i] = served.sums[i];
    for (std::size_t i = 0; i < own.size(); ++i) own_[i] = own[i];
  }

  /// It is not checked. Adding 0 turns -0 into 0.
  [[nodiscard]] double amount(std::size_t term) const { return terms_[term].value() + 0.0; }

 private:
  Model model_;
  std::vector<Expression> expressions_;
  std::array<std::vector<std::string>, 3> own_names_;  ///< By Owner.
  mutable Figures figures_;
  mutable std::vector<double> own_;
  std::vector<Calculator> terms_;
  std::vector<Calculator> sums_;
};

}  // namespace clrip
