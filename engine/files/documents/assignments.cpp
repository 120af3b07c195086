#include "engine/files/documents/assignments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"
#include "engine/support/time_limit.hpp"

namespace clrip {
namespace {

void flatten_into(const Node& map, const std::string& prefix, Assignments& flat) {
  for (const Node& entry : map.entries()) {
    if (flat.size() == max_settings)
      entry.where.fail(fmt::format("past the limit of {} keys", max_settings));
    const std::string name = prefix + entry.key;
    if (holds_keys(entry, name)) {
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
    if (assignment.key == spec.name + ".min" || assignment.key == spec.name + ".max")
      assignment.where.fail(spec.name + ": a range in a grid needs min, max, and step or levels");
    if (spec.name.starts_with(assignment.key + '.')) {
      inner_keys.push_back(spec.name.substr(assignment.key.size() + 1));
    }
  }
  if (!inner_keys.empty())
    assignment.fail("expected a map with keys from: " + join(inner_keys, ", "));
  assignment.where.fail("unknown key " + in_quotes(assignment.key) +
                        suggestion(assignment.key, names_of(specs)));
}

Value read_time_limit(const SettingSpec& spec, const Node& node) {
  const std::optional<TimeLimit> limit = TimeLimit::parse(node.scalar());
  // A text that is meant as a plain number gets the errors of numbers, which know of decimal
  // commas.
  const bool has_words =
      lowercase(node.text).find_first_of("abcdfghijklmnopqrstuvwxyz") != std::string::npos;
  if (!limit && has_words)
    node.fail(fmt::format("expected {}, found {}", spec.accepted(), in_quotes(node.text)));
  Node number = node;
  if (has_words) number.text = format_number(limit->seconds);
  const double seconds = positive_amount(number);
  return limit && (limit->is_cpu_time || limit->is_per_retailer) ? Value(limit->text())
                                                                 : Value(seconds);
}

}  // namespace

bool holds_keys(const Node& node, std::string_view name) {
  if (name.starts_with("model.")) name.remove_prefix(name.find('.') + 1);
  return node.is_map() && !(node.children.empty() && list_above(name));
}

std::optional<std::string> list_above(std::string_view name) {
  for (const std::string list : {"fleet", "products", "terms", "constants"}) {
    if (name.starts_with(list + '.')) return list;
  }
  return std::nullopt;
}

Value read_value(const SettingSpec& spec, const Node& node) {
  constexpr double largest = SettingSpec::largest;
  const std::string word = lowercase(trim(node.scalar()));
  if (spec.fallback.index() == 0 && is_one_of(word, {"none", ".inf", "inf"})) return {};
  if (spec.type == SettingSpec::Type::time_limit) return read_time_limit(spec, node);
  if (spec.type == SettingSpec::Type::plan) return node.text;
  if (spec.type == SettingSpec::Type::boolean) {
    if (is_one_of(word, {"true", "yes", "on"})) return true;
    if (is_one_of(word, {"false", "no", "off"})) return false;
  } else if (spec.type == SettingSpec::Type::choice) {
    if (std::ranges::find(spec.choices, word) != spec.choices.end()) return word;
    node.fail("unknown value " + in_quotes(node.text) + suggestion(word, spec.choices));
  } else {
    const double value = node.number();
    if (std::abs(value) > largest) node.fail(fmt::format("{} is past the limit of 1e15", word));
    if (spec.type == SettingSpec::Type::positive_real && value > 0 && value < 1 / largest) {
      node.fail(fmt::format("{} is past the limit of 1e-15", word));
    }
    if (value >= spec.min && value <= spec.max) {
      if (spec.type == SettingSpec::Type::real ||
          (spec.type == SettingSpec::Type::positive_real && value > 0))
        return value;
      if (spec.type == SettingSpec::Type::integer && value == std::floor(value)) {
        return static_cast<std::int64_t>(value);
      }
    }
  }
  node.fail(fmt::format("expected {}, found {}", spec.accepted(), in_quotes(node.text)));
}

double amount(const Node& node) {
  static const SettingSpec spec{"", SettingSpec::Type::real, 0.0};
  return std::get<double>(read_value(spec, node));
}

double positive_amount(const Node& node) {
  static const SettingSpec spec{"", SettingSpec::Type::positive_real, 1.0};
  return std::get<double>(read_value(spec, node));
}

double coordinate(const Node& node) {
  static const SettingSpec spec{"", SettingSpec::Type::real, 0.0, "", -SettingSpec::largest};
  return std::get<double>(read_value(spec, node));
}

bool says_none(const Node& node) {
  return node.kind == Node::Kind::scalar && lowercase(trim(node.text)) == "none";
}

bool flag_of(const Node& node) {
  return std::get<bool>(read_value({"", SettingSpec::Type::boolean, true}, node));
}

std::string choice_of(const Node& node, const std::vector<std::string>& choices) {
  const SettingSpec spec{"", SettingSpec::Type::choice, choices.front(), "", 0, 0, choices};
  return to_text(read_value(spec, node));
}

std::size_t whole_number(const Node& node, double min, double max) {
  const SettingSpec spec{"", SettingSpec::Type::integer, std::int64_t{0}, "", min, max};
  return static_cast<std::size_t>(std::get<std::int64_t>(read_value(spec, node)));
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

Settings read_settings(std::span<const SettingSpec> specs, const Assignments& assignments) {
  Settings::Values given;
  for (const Node& assignment : assignments) {
    const auto spec = std::ranges::find(specs, assignment.key, &SettingSpec::name);
    if (spec == specs.end()) refuse_unknown(assignment, specs);
    given[spec->name] = read_value(*spec, assignment);
  }
  return Settings(specs, std::move(given));
}

}  // namespace clrip
