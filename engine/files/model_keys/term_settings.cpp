#include "engine/files/model_keys/term_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/detail/served.hpp"
#include "clrip/error.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/model_keys/named_entries.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::string_view terms_prefix = "terms.";
constexpr std::string_view constants_prefix = "constants.";
constexpr Names<Term::Scope, 2> scopes{{"route", "depot"}};
/// In the order of `term_settings`.
constexpr std::array term_numbers = {&Term::price, &Term::max_each, &Term::max_total};

/// What follows `terms.`: a name, and perhaps one of its keys.
struct TermKey {
  std::string name;
  std::string key;
};

TermKey term_key_of(const Node& given) {
  const std::string rest = given.key.substr(terms_prefix.size());
  const std::size_t dot = std::min(rest.find('.'), rest.size());
  return {rest.substr(0, dot), rest.substr(std::min(dot + 1, rest.size()))};
}

/// The scope of the formula that the assignment gives, if it gives one.
std::optional<Term::Scope> scope_in(const Node& given) {
  if (!given.key.starts_with(terms_prefix)) return std::nullopt;
  return scopes.find(split(term_key_of(given).key, '.').front());
}

/// YAML cuts a formula without quotes at a comma or a colon.
std::string formula_in(const Node& given) {
  const std::string advice = "; put the formula in quotes";
  if (given.is_map() || term_key_of(given).key.find('.') != std::string::npos)
    given.fail("a formula cannot be a map" + advice);
  const std::string formula(trim(given.scalar()));
  try {
    static_cast<void>(parse_formula(formula));
  } catch (const InputError& error) {
    const bool seems_cut = given.style == Node::Style::plain &&
                           std::ranges::count(formula, '(') > std::ranges::count(formula, ')');
    given.fail(error.what() + (seems_cut ? advice : ""));
  }
  return join(words_of(formula), " ");
}

Term& term_named(const std::string& name, const Node& given, Model& model) {
  const auto known = std::ranges::find(model.terms, name, &Term::name);
  if (known != model.terms.end()) return *known;
  if (name.empty() || trim(name) != name || printable(name) != name)
    given.fail("a term's name must not be empty, or start or end with a space");
  if (model.terms.size() == max_terms)
    given.fail("past the limit of " + counted(max_terms, "term"));
  return model.terms.emplace_back(Term{name});
}

void apply_to_term(const Node& given, const Assignments& all, Model& model) {
  const auto [name, key] = term_key_of(given);
  if (key.empty() && says_none(given)) {
    std::erase_if(model.terms, [&gone = name](const Term& term) { return term.name == gone; });
    return;
  }
  if (key.empty()) given.fail("expected a term, such as {route: \"length * trips\"}, or none");
  Term& term = term_named(name, given, model);
  if (const std::optional<Term::Scope> scope = scope_in(given)) {
    if (key == "depot" && find_assignment(all, fmt::format("terms.{}.route", name)) != nullptr)
      given.fail("a term has one formula; give route or depot, not both");
    term.scope = *scope;
    term.formula = formula_in(given);
    return;
  }
  for (std::size_t i = 0; i < term_numbers.size(); ++i) {
    if (key != term_settings()[i].name) continue;
    const Value value = read_value(term_settings()[i], given);
    term.*term_numbers.at(i) = unlimited;
    if (const double* number = std::get_if<double>(&value)) term.*term_numbers.at(i) = *number;
    return;
  }
  std::vector<std::string> keys = scopes.all();
  for (const SettingSpec& spec : term_settings()) keys.push_back(spec.name);
  given.where.fail("unknown key " + in_quotes(given.key) + suggestion(key, keys));
}

void apply_to_constant(const Node& given, Model& model) {
  const std::string name = given.key.substr(constants_prefix.size());
  if (const std::optional<std::string> flaw = find_bad_constant_name(name)) given.fail(*flaw);
  if (says_none(given)) {
    model.constants.erase(name);
  } else {
    model.constants[name] = coordinate(given);
  }
}

void refuse_term_without_formula(const Assignments& assignments, const Model& model) {
  std::vector<std::string> whole;
  for (const Term& term : model.terms) {
    if (!term.formula.empty()) whole.push_back(term.name);
  }
  for (const Node& given : assignments) {
    if (!given.key.starts_with(terms_prefix)) continue;
    const std::string name = term_key_of(given).name;
    const auto term = std::ranges::find(model.terms, name, &Term::name);
    if (term == model.terms.end() || !term->formula.empty()) continue;
    given.fail(fmt::format("no term {} has a formula under route or depot{}", in_quotes(name),
                           whole.empty() ? "" : suggestion(name, whole)));
  }
}

Settings::Values values_of_term(const Term& term) {
  Settings::Values values = {{scopes.of(term.scope), term.formula}};
  for (std::size_t i = 0; i < term_numbers.size(); ++i) {
    const double number = term.*term_numbers.at(i);
    values[term_settings()[i].name] = number == unlimited ? Value() : number;
  }
  return values;
}

}  // namespace

std::span<const SettingSpec> term_settings() {
  using enum SettingSpec::Type;
  static const std::vector<SettingSpec> specs = {
      {"price", real, 1.0, "what a plan pays for a unit of the amounts"},
      {"max_each", real, {}, "the largest amount of one route or depot"},
      {"max_total", real, {}, "the largest sum of the amounts"}};
  return specs;
}

bool is_term_key(std::string_view key) {
  const std::string_view head = key.substr(0, key.find('.'));
  return head == "terms" || head == "constants";
}

void apply_terms(const Assignments& assignments, Model& model) {
  for (const Node& given : assignments) {
    if (given.key.starts_with(terms_prefix)) {
      apply_to_term(given, assignments, model);
    } else if (given.key.starts_with(constants_prefix)) {
      apply_to_constant(given, model);
    } else if (given.key == "terms") {
      if (!says_none(given))
        given.fail("expected a map, such as {carbon: {route: \"length * trips\"}}, or none");
      model.terms.clear();
    } else if (given.key == "constants") {
      if (!says_none(given)) given.fail("expected a map, such as {z: 1.65}, or none");
      model.constants.clear();
    }
  }
  refuse_term_without_formula(assignments, model);
}

void note_formulas(const Assignments& assignments, Assignments& known) {
  for (const Node& given : assignments) {
    const bool is_constant = given.key.starts_with(constants_prefix);
    const auto is_same = [&](const Node& one) {
      return one.key == given.key && (is_constant || one.text == given.text);
    };
    if ((is_constant || scope_in(given)) && std::ranges::none_of(known, is_same))
      known.push_back(given);
  }
}

OwnNames own_names_in(const Assignments& assignments) {
  OwnNames names;
  for (const Node& given : assignments) {
    if (const std::optional<Term::Scope> scope = scope_in(given))
      names.add(Term{"", *scope, formula_in(given)});
  }
  for (const Node& given : assignments) {
    if (given.key.starts_with(constants_prefix) && !says_none(given))
      names.remove(given.key.substr(constants_prefix.size()));
  }
  return names;
}

void check_formulas(const Instance& instance, const Assignments& formulas) {
  if (instance.retailers.empty() || !find_bad_term(instance)) return;
  // The places are to be those of the formula as it was written, with all its spaces.
  Instance as_written = instance;
  std::vector<const Node*> sources;
  for (Term& term : as_written.model.terms) {
    const Node*& source = sources.emplace_back();
    for (const Node& given : formulas) {
      if (scope_in(given) == term.scope && term_key_of(given).name == term.name &&
          formula_in(given) == term.formula)
        source = &given;
    }
    if (source != nullptr) term.formula = trim(source->text);
  }
  const TermFlaw flaw = find_bad_term(as_written).value();
  if (sources.at(flaw.term) != nullptr) sources[flaw.term]->fail(flaw.cause);
}

Settings::Values describe_terms(const Model& model) {
  Settings::Values values = describe_entries("terms", model.terms, values_of_term);
  std::vector<std::string> names;
  for (const auto& [name, value] : model.constants)
    values[std::string(constants_prefix) + names.emplace_back(name)] = value;
  values["constants"] = names.empty() ? Value() : join(names, ", ");
  return values;
}

std::string terms_to_yaml(const Model& model) {
  std::string text = model.constants.empty() ? "" : "  constants:\n";
  for (const auto& [name, value] : model.constants)
    text += fmt::format("    {}: {}\n", yaml_scalar(name), format_number(value));
  if (!model.terms.empty()) text += "  terms:\n";
  for (const Term& term : model.terms) {
    text += fmt::format("    {}: {{{}: {}", yaml_scalar(term.name), scopes.of(term.scope),
                        yaml_scalar(join(words_of(term.formula), " ")));
    for (std::size_t i = 0; i < term_numbers.size(); ++i) {
      if (const double number = term.*term_numbers.at(i); number < unlimited)
        text += fmt::format(", {}: {}", term_settings()[i].name, format_number(number));
    }
    text += "}\n";
  }
  return text;
}

std::string numbers_to_yaml(const NamedNumbers& numbers, std::span<const std::string> names) {
  std::string text;
  for (const auto& [name, value] : numbers) {
    if (std::ranges::count(names, name) > 0)
      text += fmt::format(", {}: {}", yaml_scalar(name), format_number(value));
  }
  return text;
}

}  // namespace clrip
