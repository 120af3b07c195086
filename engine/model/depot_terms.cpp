#include "clrip/depot_terms.hpp"

#include <fmt/format.h>

#include "clrip/detail/limits.hpp"
#include "engine/model/terms.hpp"
#include "engine/support/text.hpp"

namespace clrip {

struct DepotTerms::Parts {
  explicit Parts(const Instance& of)
      : instance(of), heeded(terms_to_heed(of.model, Term::Scope::depot)), formulas(of.model) {
    for (const Depot& depot : of.depots) own.push_back(formulas.values_of(depot));
    for (const Retailer& retailer : of.retailers) served.push_back(formulas.served_by(retailer));
  }

  const Instance& instance;
  std::vector<std::size_t> heeded;
  Formulas formulas;
  std::vector<Formulas::OwnValues> own;  ///< Of each depot.
  std::vector<Served> served;            ///< By each retailer alone.
};

DepotTerms::DepotTerms(const Instance& instance) {
  if (terms_to_heed(instance.model, Term::Scope::depot).empty()) return;
  parts_ = std::make_shared<const Parts>(instance);
  served_ = parts_->served;
}

double DepotTerms::cost(std::size_t depot, std::span<const std::size_t> retailers) const {
  if (empty()) return 0;
  Amounts amounts;
  const double total = cost_of(depot, served_by(retailers), amounts);
  for (const std::size_t term : parts_->heeded) {
    if (amounts[term] > working_limit(parts_->instance.model.terms[term].max_each))
      return unlimited;
  }
  return total;
}

Served DepotTerms::served_by(std::span<const std::size_t> retailers) const {
  Served served;
  for (const std::size_t retailer : retailers) served = served + served_by(retailer);
  return served;
}

double DepotTerms::cost_of_all(std::span<const Served> by_depot) const {
  double total = 0;
  for (std::size_t depot = 0; depot < by_depot.size(); ++depot)
    total += cost_of(depot, by_depot[depot]);
  return total;
}

double DepotTerms::cost_of(std::size_t depot, const Served& served) const {
  Amounts amounts;
  return cost_of(depot, served, amounts);
}

double DepotTerms::cost_of(std::size_t depot, const Served& served, Amounts& amounts) const {
  if (empty()) return 0;
  const Parts& parts = *parts_;
  parts.formulas.set(parts.own[depot], served);
  double total = 0;
  for (const std::size_t index : parts.heeded) {
    const Term& term = parts.instance.model.terms[index];
    const double amount = amounts[index] = served.retailers > 0 ? parts.formulas.amount(index) : 0;
    if (!is_amount(amount)) [[unlikely]] {
      throw BadAmount(term, amount,
                      fmt::format("depot {} with {} and a demand of {:.6g}",
                                  in_quotes(parts.instance.depots[depot].id),
                                  counted(served.retailers, "stop"), served.demand));
    }
    total += term.price * amount;
  }
  return total;
}

}  // namespace clrip
