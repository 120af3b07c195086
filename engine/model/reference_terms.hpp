#pragma once

// The reference evaluator's part for terms. It works out every term, with or without a price.

#include <string>
#include <vector>

#include "clrip/solution.hpp"
#include "engine/model/terms.hpp"

namespace clrip {

/// The instance must outlive it. Its calls throw BadAmount.
class ReferenceTerms {
 public:
  explicit ReferenceTerms(const Instance& instance);

  /// Gives the route its amounts and their cost. Its other figures and its vehicle must be set.
  void add_to(PricedRoute& priced, const Route& route) const;

  /// One for each term. Those of a route's terms are 0.
  [[nodiscard]] std::vector<double> amounts_at(std::size_t depot,
                                               const std::vector<std::size_t>& retailers) const;

  /// The amounts that are above their `max_each`, in words that follow "route 3" or "depot 'A'".
  [[nodiscard]] std::vector<std::string> breaches_of(const std::vector<double>& amounts) const;

  [[nodiscard]] double cost_of(const std::vector<double>& amounts) const;

 private:
  [[nodiscard]] Served served_by(std::vector<std::size_t> retailers) const;
  [[nodiscard]] std::vector<double> amounts_of(Term::Scope scope,
                                               const std::function<std::string()>& subject) const;

  const Instance& instance_;
  Formulas formulas_;
  std::vector<Formulas::OwnValues> vehicles_;
};

}  // namespace clrip
