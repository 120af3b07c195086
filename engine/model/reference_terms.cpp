#include "engine/model/reference_terms.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/detail/limits.hpp"
#include "engine/model/fleet.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string stops_in_words(const Instance& instance, const std::vector<std::size_t>& retailers) {
  constexpr std::size_t most_named = 6;
  std::vector<std::string> ids;
  ids.reserve(retailers.size());
  for (const std::size_t stop : retailers) ids.push_back(in_quotes(instance.retailers[stop].id));
  return listed(first_few(std::move(ids), most_named));
}

}  // namespace

ReferenceTerms::ReferenceTerms(const Instance& instance)
    : instance_(instance), formulas_(instance.model) {
  for (const Model& vehicle : vehicle_models(instance.model))
    vehicles_.push_back(formulas_.values_of(vehicle));
}

/// As in `checked_load`, the order of the stops does not change a sum's last bit.
Served ReferenceTerms::served_by(std::vector<std::size_t> retailers) const {
  std::ranges::sort(retailers);
  Served served;
  for (const std::size_t stop : retailers)
    served = served + formulas_.served_by(instance_.retailers[stop]);
  return served;
}

std::vector<double> ReferenceTerms::amounts_of(Term::Scope scope,
                                               const std::function<std::string()>& subject) const {
  std::vector<double> amounts;
  for (const Term& term : instance_.model.terms) {
    const double amount = term.scope == scope ? formulas_.amount(amounts.size()) : 0;
    if (!is_amount(amount)) throw BadAmount(term, amount, subject());
    amounts.push_back(amount);
  }
  return amounts;
}

void ReferenceTerms::add_to(PricedRoute& priced, const Route& route) const {
  const Model& model = instance_.model;
  const Served served = served_by(route.retailers);
  formulas_.set(vehicles_[priced.vehicle], served, priced.length,
                model.objective == Objective::distance ? served.demand : priced.order_quantity);
  priced.terms = amounts_of(Term::Scope::route, [&] {
    return fmt::format(
        "the route from {} to {}{}", in_quotes(instance_.depots[route.depot].id),
        stops_in_words(instance_, route.retailers),
        model.fleet.empty() ? "" : " by " + in_quotes(model.fleet[priced.vehicle].name));
  });
  priced.cost.terms = cost_of(priced.terms);
}

std::vector<double> ReferenceTerms::amounts_at(std::size_t depot,
                                               const std::vector<std::size_t>& retailers) const {
  if (retailers.empty()) return std::vector<double>(instance_.model.terms.size());
  const Served served = served_by(retailers);
  formulas_.set(formulas_.values_of(instance_.depots[depot]), served);
  return amounts_of(Term::Scope::depot, [&] {
    return fmt::format("depot {} when it serves {}", in_quotes(instance_.depots[depot].id),
                       stops_in_words(instance_, retailers));
  });
}

std::vector<std::string> ReferenceTerms::breaches_of(const std::vector<double>& amounts) const {
  std::vector<std::string> breaches;
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    const Term& term = instance_.model.terms[i];
    if (amounts[i] <= checked_limit(term.max_each)) continue;
    breaches.push_back(fmt::format("has {:.15g} of {}, above its max_each of {} by {:.6g}",
                                   amounts[i], in_quotes(term.name), term.max_each,
                                   amounts[i] - term.max_each));
  }
  return breaches;
}

double ReferenceTerms::cost_of(const std::vector<double>& amounts) const {
  double cost = 0;
  for (std::size_t i = 0; i < amounts.size(); ++i)
    cost += instance_.model.terms[i].price * amounts[i];
  return cost;
}

}  // namespace clrip
