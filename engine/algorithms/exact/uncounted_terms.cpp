#include "engine/algorithms/exact/uncounted_terms.hpp"

#include "clrip/detail/limits.hpp"
#include "engine/model/fleet.hpp"

namespace clrip::exact {

UncountedTerms::UncountedTerms(const Instance& instance) : instance_(instance) {
  if (terms_to_heed(instance.model, Term::Scope::depot).empty()) return;
  with_one_vehicle_ = instance;
  with_one_vehicle_.model = vehicle_models(instance.model).front();
  floors_.emplace(with_one_vehicle_);
  reference_.emplace(instance);
}

std::vector<std::string> UncountedTerms::names() const {
  return floors_ ? floors_->partly_counted() : std::vector<std::string>();
}

double UncountedTerms::cost(std::span<const std::size_t> depots) const {
  if (!floors_ || !reference_) return 0;
  const std::vector<Term>& terms = instance_.model.terms;
  std::vector<std::vector<std::size_t>> served(instance_.depots.size());
  for (std::size_t i = 0; i < depots.size(); ++i) served[depots[i]].push_back(i);
  std::vector<double> totals(terms.size());
  double cost = 0;
  for (std::size_t depot = 0; depot < served.size(); ++depot) {
    const std::vector<double> amounts = reference_->amounts_at(depot, served[depot]);
    if (!reference_->breaches_of(amounts).empty()) return unlimited;
    for (const std::size_t term : terms_to_heed(instance_.model, Term::Scope::depot)) {
      totals[term] += amounts[term];
      if (totals[term] > checked_limit(terms[term].max_total)) return unlimited;
      double rest = amounts[term];
      for (const std::size_t stop : served[depot])
        rest -= floors_->share(term, depot, floors_->served_by(stop));
      cost += terms[term].price * rest;
    }
  }
  return cost;
}

}  // namespace clrip::exact
