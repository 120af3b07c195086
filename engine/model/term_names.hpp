#pragma once

// What the names in a term's formula mean.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/model/formula.hpp"

namespace clrip {

/// Whose numbers a part of a formula sees: a route's formula those of its vehicle, a depot's those
/// of that depot, and the inside of a sum those of each retailer.
enum class Owner { vehicle, depot, retailer };

inline Owner owner_of(const Term& term) {
  return term.scope == Term::Scope::route ? Owner::vehicle : Owner::depot;
}

/// The names whose values follow from the plan, such as `length`.
std::span<const std::string> plan_names(Owner owner);

/// The keys that clrip itself gives such an owner, and that a formula may name too.
std::span<const std::string> standard_keys(Owner owner);

/// What a name that is none of the `plan_names` stands for: an own number, a constant or a key.
/// The vehicle is one of the `vehicle_models`.
std::optional<double> number_of(const std::string& name, const Model& vehicle);
std::optional<double> number_of(const std::string& name, const Depot& depot, const Model& model);
std::optional<double> number_of(const std::string& name, const Retailer& retailer,
                                const Model& model);

/// The names of the own numbers that some formulas use.
struct OwnNames {
  std::vector<std::string> of_vehicles = {};
  std::vector<std::string> of_depots = {};
  std::vector<std::string> of_retailers = {};

  /// Throws InputError if the formula's syntax is wrong.
  void add(const Term& term);
  void add(const OwnNames& other);
  void remove(const std::string& constant);
};

OwnNames own_names_in(const Model& model);

/// Why a term cannot be used, and which one that is.
struct TermFlaw {
  std::size_t term = 0;
  std::string cause;
};

/// Checks each term's syntax, names, price and limits.
std::optional<TermFlaw> find_bad_term(const Instance& instance);

/// Why no constant may have this name, if so.
std::optional<std::string> find_bad_constant_name(const std::string& name);

/// Copies the keys of each vehicle into its own numbers. A search may then change the keys, and
/// leave the formulas' results as they were.
void pin_vehicle_keys(Model& model);

}  // namespace clrip
