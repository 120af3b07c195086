#include "engine/model/terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/model/term_names.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// In the order of `plan_names`.
constexpr std::array figure_members = {&Formulas::Figures::demand, &Formulas::Figures::stops,
                                       &Formulas::Figures::length, &Formulas::Figures::quantity,
                                       &Formulas::Figures::trips};

/// Its place in the list, to whose end it is added if it is new.
std::size_t enlisted(const std::string& text, std::vector<std::string>& list) {
  const auto place = static_cast<std::size_t>(std::ranges::find(list, text) - list.begin());
  if (place == list.size()) list.push_back(text);
  return place;
}

Formulas::OwnValues values_by(const std::vector<std::string>& names, const auto&... owner) {
  Formulas::OwnValues values;
  values.reserve(names.size());
  for (const std::string& name : names) {
    const std::optional<double> value = number_of(name, owner...);
    if (!value) throw InputError("a term names " + in_quotes(name) + ", which has no value here");
    values.push_back(*value);
  }
  return values;
}

}  // namespace

BadAmount::BadAmount(const Term& term, double amount, const std::string& subject)
    : InputError(fmt::format(
          "the term {} {} for {}; an amount must be from 0 to 1e100", in_quotes(term.name),
          std::isnan(amount) ? "gives no number" : fmt::format("is {:.6g}", amount), subject)) {}

bool has_terms(const Instance& instance) {
  return !instance.model.terms.empty();
}

bool limits_terms(const Instance& instance) {
  return std::ranges::any_of(instance.model.terms, has_limit);
}

bool is_for_routes(const Instance& instance, std::size_t term) {
  return instance.model.terms[term].scope == Term::Scope::route;
}

bool terms_join_routes(const Instance& instance) {
  return limits_terms(instance) || !terms_to_heed(instance.model, Term::Scope::depot).empty();
}

std::vector<std::size_t> terms_to_heed(const Model& model, Term::Scope scope) {
  std::vector<std::size_t> heeded;
  for (std::size_t i = 0; i < model.terms.size(); ++i) {
    const Term& term = model.terms[i];
    if (term.scope == scope && (term.price > 0 || has_limit(term))) heeded.push_back(i);
  }
  return heeded;
}

/// The largest number in place of no limit keeps the term among those to heed.
Model without_max_each(Model model) {
  for (Term& term : model.terms) {
    if (term.max_each < unlimited) term.max_each = std::numeric_limits<double>::max();
  }
  return model;
}

Formulas::Formulas(const Model& model, const Arithmetic& arithmetic) : model_(model) {
  std::size_t names = 0;
  for (const Term& term : model.terms) {
    const Expression& expression = expressions_.emplace_back(parse_formula(term.formula));
    names += expression.names.size();
    for (const Expression& sum : expression.sums) names += sum.names.size();
  }
  own_.resize(names);
  const auto variables_of = [this](Owner owner) {
    return [this, owner](const std::string& name) {
      const std::span<const std::string> planned = plan_names(owner);
      const auto place =
          static_cast<std::size_t>(std::ranges::find(planned, name) - planned.begin());
      return place < planned.size()
                 ? &(figures_.*figure_members.at(place))
                 : &own_[enlisted(name, own_names_.at(static_cast<std::size_t>(owner)))];
    };
  };
  std::vector<std::string> sum_texts;
  for (const Expression& expression : expressions_) {
    std::vector<double*> places;
    for (const Expression& sum : expression.sums) {
      const std::size_t place = enlisted(replace_all(sum.text, " ", ""), sum_texts);
      if (place == sums_.size())
        sums_.emplace_back(sum, variables_of(Owner::retailer), std::span<double*>());
      places.push_back(&figures_.sums.at(place));
    }
    terms_.emplace_back(expression, variables_of(owner_of(model.terms[terms_.size()])), places,
                        arithmetic);
  }
}

bool Formulas::names(std::size_t term, std::string_view name) const {
  return std::ranges::count(expressions_[term].names, name, &Expression::Name::text) > 0;
}

Served Formulas::served_by(const Retailer& retailer) const {
  Served served{retailer.demand, 1};
  set(values_by(own_names_[static_cast<std::size_t>(Owner::retailer)], retailer, model_), served);
  for (std::size_t i = 0; i < sums_.size(); ++i) served.sums.at(i) = sums_[i].value();
  return served;
}

Formulas::OwnValues Formulas::values_of(const Model& vehicle) const {
  return values_by(own_names_[static_cast<std::size_t>(Owner::vehicle)], vehicle);
}

Formulas::OwnValues Formulas::values_of(const Depot& depot) const {
  return values_by(own_names_[static_cast<std::size_t>(Owner::depot)], depot, model_);
}

}  // namespace clrip
