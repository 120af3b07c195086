#include "engine/model/term_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "clrip/detail/served.hpp"
#include "clrip/detail/stock_items.hpp"
#include "clrip/error.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/fleet.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

bool is_among(std::span<const std::string> names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

std::optional<double> own_or_constant(const std::string& name, const NamedNumbers& own,
                                      const Model& model) {
  for (const NamedNumbers* numbers : {&own, &model.constants}) {
    if (const auto found = numbers->find(name); found != numbers->end()) return found->second;
  }
  return std::nullopt;
}

std::optional<double> coordinate_named(const std::string& name, Point at, const Model& model) {
  const bool is_on_earth = model.metric == Metric::great_circle;
  if (name == (is_on_earth ? "lon" : "x")) return at.x;
  if (name == (is_on_earth ? "lat" : "y")) return at.y;
  return std::nullopt;
}

void add_once(const std::string& name, std::vector<std::string>& names) {
  if (!is_among(names, name)) names.push_back(name);
}

/// Checks the names of one term against what the vehicles and the sites have.
class NameCheck {
 public:
  NameCheck(const Instance& instance, const Term& term) : instance_(instance), term_(term) {}

  /// Throws InputError.
  void check(const Expression& expression, Owner owner) const {
    for (const Expression::Name& name : expression.names) {
      if (!is_among(plan_names(owner), name.text)) check(name, owner);
    }
    for (const Expression& sum : expression.sums) check(sum, Owner::retailer);
  }

 private:
  /// One vehicle or site.
  struct Holder {
    const std::string& id;
    const NamedNumbers& numbers;
    std::optional<double> value;
  };

  [[nodiscard]] std::vector<Holder> holders_of(const std::string& name, Owner owner) const {
    static const VehicleType only{"the vehicle"};
    const Model& model = instance_.model;
    std::vector<Holder> holders;
    if (owner == Owner::vehicle) {
      for (const Model& vehicle : vehicle_models(model)) {
        const VehicleType& type = model.fleet.empty() ? only : model.fleet[holders.size()];
        holders.push_back({type.name, type.numbers, number_of(name, vehicle)});
      }
    } else if (owner == Owner::depot) {
      for (const Depot& depot : instance_.depots)
        holders.push_back({depot.id, depot.numbers, number_of(name, depot, model)});
    } else {
      for (const Retailer& retailer : instance_.retailers)
        holders.push_back({retailer.id, retailer.numbers, number_of(name, retailer, model)});
    }
    return holders;
  }

  void check(const Expression::Name& name, Owner owner) const {
    const char* noun =
        std::array{"vehicle", "depot", "retailer"}.at(static_cast<std::size_t>(owner));
    const std::vector<Holder> holders = holders_of(name.text, owner);
    const auto fail = [&](const std::string& cause, const std::string& hint = "") {
      throw InputError(cause + ' ' + place_in(term_.formula, name.place) + hint);
    };
    const bool lacks_position = !instance_.has_positions && owner != Owner::vehicle &&
                                is_among(standard_keys(owner).first(4), name.text);
    if (lacks_position ||
        std::ranges::none_of(holders, [](const Holder& one) { return one.value.has_value(); }))
      fail("unknown name " + in_quotes(name.text), hint_for(name.text, owner, holders));
    for (const Holder& one : holders) {
      if (!one.value)
        fail(fmt::format("{} {} has no {}, which is named", noun, in_quotes(one.id), name.text));
      if (one.numbers.contains(name.text) && instance_.model.constants.contains(name.text))
        fail(fmt::format("{} is both a constant and a number of {} {},", name.text, noun,
                         in_quotes(one.id)));
    }
  }

  [[nodiscard]] std::string hint_for(const std::string& name, Owner owner,
                                     const std::vector<Holder>& holders) const {
    if (is_among(plan_names(Owner::vehicle), name)) {
      return owner == Owner::depot ? "; only a route has that"
                                   : "; inside sum(), a formula sees one retailer";
    }
    if (owner != Owner::retailer && number_of(name, instance_.retailers.front(), instance_.model))
      return "; a retailer's number goes inside sum()";
    std::vector<std::string> known(plan_names(owner).begin(), plan_names(owner).end());
    for (const NamedNumbers* numbers : {&instance_.model.constants, &holders.front().numbers}) {
      for (const auto& [own, value] : *numbers) add_once(own, known);
    }
    for (const std::string& key : standard_keys(owner)) {
      if (key != name && holders_of(key, owner).front().value) add_once(key, known);
    }
    return suggestion(name, known);
  }

  const Instance& instance_;
  const Term& term_;
};

void check_term(const Instance& instance, const Term& term, std::set<std::string>& sums) {
  if (term.name.empty() || std::ranges::count(instance.model.terms, term.name, &Term::name) > 1)
    throw InputError("each term needs a name of its own");
  if (!(term.price >= 0 && term.price <= largest_amount))
    throw InputError(fmt::format("price must be from 0 to 1e30, not {}", term.price));
  if (!(term.max_each >= 0 && term.max_total >= 0))
    throw InputError("max_each and max_total must be 0 or more, or unlimited");
  const Expression expression = parse_formula(term.formula);
  for (const Expression& sum : expression.sums) sums.insert(replace_all(sum.text, " ", ""));
  if (sums.size() > max_sums)
    throw InputError(fmt::format("past the limit of {} different sums in all terms", max_sums));
  NameCheck(instance, term).check(expression, owner_of(term));
}

}  // namespace

std::span<const std::string> plan_names(Owner owner) {
  static const std::vector<std::string> names = {"demand", "stops", "length", "quantity", "trips"};
  return std::span(names).first(
      std::array<std::size_t, 3>{5, 2, 1}.at(static_cast<std::size_t>(owner)));
}

std::span<const std::string> standard_keys(Owner owner) {
  static const std::array<std::vector<std::string>, 3> keys = {
      {{"vehicle_capacity", "route_capacity", "dispatch_cost", "distance_cost", "max_route_length",
        "count"},
       {"x", "y", "lat", "lon", "id", "opening_cost", "capacity", "max_routes"},
       {"x", "y", "lat", "lon", "id", "lead_time_mean", "lead_time_sd"}}};
  return keys.at(static_cast<std::size_t>(owner));
}

std::optional<double> number_of(const std::string& name, const Model& vehicle) {
  if (const std::optional<double> own = own_or_constant(name, {}, vehicle)) return own;
  if (name == "vehicle_capacity" && vehicle.objective == Objective::distance) return std::nullopt;
  for (const VehicleKey& key : vehicle_keys) {
    if (name == key.name) return vehicle.*key.of_model;
  }
  return std::nullopt;
}

std::optional<double> number_of(const std::string& name, const Depot& depot, const Model& model) {
  if (const std::optional<double> own = own_or_constant(name, depot.numbers, model)) return own;
  if (name == "opening_cost") return depot.opening_cost;
  if (name == "capacity") return depot.capacity;
  if (name == "max_routes" && depot.max_routes) return static_cast<double>(*depot.max_routes);
  return coordinate_named(name, depot.at, model);
}

std::optional<double> number_of(const std::string& name, const Retailer& retailer,
                                const Model& model) {
  if (const std::optional<double> own = own_or_constant(name, retailer.numbers, model)) return own;
  if (name.starts_with("lead_time_") && model.objective == Objective::inventory &&
      model.products.empty()) {
    const StockItem item = item_of(retailer, 0, terms_of(model, 0), model.safety_stock);
    if (name == "lead_time_mean") return item.mean;
    if (name == "lead_time_sd") return std::sqrt(item.variance);
  }
  return coordinate_named(name, retailer.at, model);
}

void OwnNames::add(const Term& term) {
  const auto add_from = [](const Expression& expression, Owner owner,
                           std::vector<std::string>& names) {
    for (const Expression::Name& name : expression.names) {
      if (!is_among(plan_names(Owner::vehicle), name.text) &&
          !is_among(standard_keys(owner), name.text))
        add_once(name.text, names);
    }
  };
  const Expression expression = parse_formula(term.formula);
  add_from(expression, owner_of(term), term.scope == Term::Scope::route ? of_vehicles : of_depots);
  for (const Expression& sum : expression.sums) add_from(sum, Owner::retailer, of_retailers);
}

void OwnNames::add(const OwnNames& other) {
  for (const auto names : {&OwnNames::of_vehicles, &OwnNames::of_depots, &OwnNames::of_retailers}) {
    for (const std::string& name : other.*names) add_once(name, this->*names);
  }
}

void OwnNames::remove(const std::string& constant) {
  for (std::vector<std::string>* names : {&of_vehicles, &of_depots, &of_retailers})
    std::erase(*names, constant);
}

OwnNames own_names_in(const Model& model) {
  OwnNames names;
  for (const Term& term : model.terms) names.add(term);
  for (const auto& [name, value] : model.constants) names.remove(name);
  return names;
}

std::optional<TermFlaw> find_bad_term(const Instance& instance) {
  const std::vector<Term>& terms = instance.model.terms;
  if (terms.size() > max_terms)
    return TermFlaw{max_terms, "past the limit of " + counted(max_terms, "term")};
  std::set<std::string> sums;
  for (std::size_t term = 0; term < terms.size(); ++term) {
    try {
      check_term(instance, terms[term], sums);
    } catch (const InputError& error) {
      return TermFlaw{term, error.what()};
    }
  }
  return std::nullopt;
}

std::optional<std::string> find_bad_constant_name(const std::string& name) {
  if (!is_formula_name(name))
    return "a name has letters, digits and underscores, starts with a letter, and is no function's";
  for (const Owner owner : {Owner::vehicle, Owner::depot, Owner::retailer}) {
    if (is_among(plan_names(owner), name) || is_among(standard_keys(owner), name))
      return "formulas already know this name; give the constant another";
  }
  return std::nullopt;
}

void pin_vehicle_keys(Model& model) {
  if (model.terms.empty()) return;
  for (const VehicleKey& key : vehicle_keys) {
    model.constants.emplace(key.name, model.*key.of_model);
    for (VehicleType& type : model.fleet) {
      if (const std::optional<double> own = type.*key.of_type) type.numbers.emplace(key.name, *own);
    }
  }
}

}  // namespace clrip
