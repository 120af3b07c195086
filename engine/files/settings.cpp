#include "engine/files/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/files/yaml.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

void flatten_into(const Node& map, const std::string& prefix, Assignments& flat) {
  for (const Node& entry : map.entries()) {
    if (flat.size() == max_settings)
      entry.where.fail(fmt::format("past the limit of {} keys", max_settings));
    const std::string name = prefix + entry.key;
    if (entry.is_map()) {
      flatten_into(entry, name + '.', flat);
    } else {
      if (find_assignment(flat, name) != nullptr) entry.fail("is given twice");
      flat.push_back(entry);
      flat.back().key = name;
    }
  }
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

[[noreturn]] void refuse_unknown(const Node& assignment, std::span<const SettingSpec> specs) {
  std::vector<std::string> inner_keys;
  for (const SettingSpec& spec : specs) {
    if (spec.name.starts_with(assignment.key + '.')) {
      inner_keys.push_back(spec.name.substr(assignment.key.size() + 1));
    }
  }
  if (!inner_keys.empty())
    assignment.fail("expected a map with keys from: " + join(inner_keys, ", "));
  assignment.where.fail("unknown key " + in_quotes(assignment.key) +
                        suggestion(assignment.key, names_of(specs)));
}

}  // namespace

std::string to_text(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return format_number(*real);
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return "none";
}

std::string SettingSpec::accepted() const {
  if (type == Type::boolean) return "true or false";
  if (type == Type::choice) return "one of " + join(choices, ", ");
  std::string words = type == Type::integer ? "a whole number" : "a number";
  if (type == Type::positive_real) {
    words += " above 0";
  } else if (min > -largest) {
    words += " from " + format_number(min);
  }
  if (max < largest) words += " up to " + format_number(max);
  return fallback.index() == 0 ? words + ", or none" : words;
}

Value SettingSpec::parse(const Node& node) const {
  const std::string word = lowercase(trim(node.scalar()));
  if (fallback.index() == 0 && is_one_of(word, {"none", ".inf", "inf"})) return {};
  if (type == Type::boolean) {
    if (is_one_of(word, {"true", "yes", "on"})) return true;
    if (is_one_of(word, {"false", "no", "off"})) return false;
  } else if (type == Type::choice) {
    if (std::ranges::find(choices, word) != choices.end()) return word;
    node.fail("unknown value " + in_quotes(node.text) + suggestion(word, choices));
  } else {
    const double value = node.number();
    if (std::abs(value) > largest) node.fail(fmt::format("{} is past the limit of 1e15", word));
    if (type == Type::positive_real && value > 0 && value < 1 / largest) {
      node.fail(fmt::format("{} is past the limit of 1e-15", word));
    }
    if (value >= min && value <= max) {
      if (type == Type::real || (type == Type::positive_real && value > 0)) return value;
      if (type == Type::integer && value == std::floor(value)) {
        return static_cast<std::int64_t>(value);
      }
    }
  }
  node.fail(fmt::format("expected {}, found {}", accepted(), in_quotes(node.text)));
}

double amount(const Node& node) {
  static const SettingSpec spec{"", SettingSpec::Type::real, 0.0};
  return std::get<double>(spec.parse(node));
}

double positive_amount(const Node& node) {
  static const SettingSpec spec{"", SettingSpec::Type::positive_real, 1.0};
  return std::get<double>(spec.parse(node));
}

double coordinate(const Node& node) {
  static const SettingSpec spec{"", SettingSpec::Type::real, 0.0, "", -SettingSpec::largest};
  return std::get<double>(spec.parse(node));
}

bool flag_of(const Node& node) {
  return std::get<bool>(SettingSpec{"", SettingSpec::Type::boolean, true}.parse(node));
}

std::string choice_of(const Node& node, const std::vector<std::string>& choices) {
  const SettingSpec spec{"", SettingSpec::Type::choice, choices.front(), "", 0, 0, choices};
  return to_text(spec.parse(node));
}

std::size_t whole_number(const Node& node, double min, double max) {
  const SettingSpec spec{"", SettingSpec::Type::integer, std::int64_t{0}, "", min, max};
  return static_cast<std::size_t>(std::get<std::int64_t>(spec.parse(node)));
}

std::string text_or(const Node& map, std::string_view key, const std::string& fallback) {
  const Node* node = map.find(key);
  return node == nullptr ? fallback : node->scalar();
}

Assignments flatten(const Node& map) {
  Assignments flat;
  flatten_into(map, "", flat);
  return flat;
}

Node parse_assignment(const std::string& text, std::string_view flag) {
  const Location where(fmt::format("{} {}", flag, printable(text)));
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0) where.fail("expected KEY=VALUE");
  Node value = parse_yaml_value(std::string(trim(text.substr(equals + 1))), where);
  value.key = trim(text.substr(0, equals));
  return value;
}

const Node* find_assignment(const Assignments& assignments, std::string_view name) {
  const auto found = std::find_if(assignments.rbegin(), assignments.rend(),
                                  [&](const Node& node) { return node.key == name; });
  return found == assignments.rend() ? nullptr : &*found;
}

std::vector<std::string> names_of(std::span<const SettingSpec> specs) {
  std::vector<std::string> names;
  for (const SettingSpec& spec : specs) names.push_back(spec.name);
  return names;
}

Settings::Settings(std::span<const SettingSpec> specs, const Assignments& assignments) {
  for (const SettingSpec& spec : specs) values_[spec.name] = spec.fallback;
  for (const Node& assignment : assignments) {
    const auto spec = std::ranges::find(specs, assignment.key, &SettingSpec::name);
    if (spec == specs.end()) refuse_unknown(assignment, specs);
    values_[spec->name] = spec->parse(assignment);
  }
}

const Value& Settings::at(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw std::logic_error(fmt::format("undeclared setting {}", name));
  return found->second;
}

std::size_t Settings::count(std::string_view name) const {
  return static_cast<std::size_t>(std::get<std::int64_t>(at(name)));
}

double Settings::real_or(std::string_view name, double if_none) const {
  return is_set(name) ? real(name) : if_none;
}

const std::string& Settings::choice(std::string_view name) const {
  return std::get<std::string>(at(name));
}

}  // namespace clrip
