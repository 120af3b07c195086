#pragma once

// Converts between the keys under `model.terms` and `model.constants`, and the model's fields.

#include <span>

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/model/term_names.hpp"

namespace clrip {

/// The numbers of one term. Its formula is under `route` or `depot`.
std::span<const SettingSpec> term_settings();

/// Whether the dotted key is `terms` or `constants`, or lies below one.
bool is_term_key(std::string_view key);

/// Applies those of the assignments, in order. `terms.carbon.price` changes the term `carbon`, and
/// `terms.carbon: none` takes it away. It checks only a formula's syntax, since later keys may
/// bring its names. Throws a located InputError.
void apply_terms(const Assignments& assignments, Model& model);

/// Appends the assignments that give a formula or a constant, unless `known` has them already.
void note_formulas(const Assignments& assignments, Assignments& known);

/// The own numbers that the formulas among the assignments name. Throws a located InputError.
OwnNames own_names_in(const Assignments& assignments);

/// Once the model is final, throws an InputError at the formula that names something unknown.
void check_formulas(const Instance& instance, const Assignments& formulas);

/// As `describe_model` has them.
Settings::Values describe_terms(const Model& model);

/// The lines under `model` in an instance file; none without terms or constants.
std::string terms_to_yaml(const Model& model);

/// Those of the numbers that have one of the names, as in ", co2: 0.2".
std::string numbers_to_yaml(const NamedNumbers& numbers, std::span<const std::string> names);

}  // namespace clrip
