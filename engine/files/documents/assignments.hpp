#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "clrip/parameters.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/support/names.hpp"

// Reads checked values from a document or the command line. Each function throws an InputError that
// names the file, the line and the key.

namespace clrip {

/// The node as a value of this setting.
Value read_value(const SettingSpec& spec, const Node& node);

/// A number from 0, one above 0, and one of either sign, up to SettingSpec::largest.
double amount(const Node& node);
double positive_amount(const Node& node);
double coordinate(const Node& node);
std::size_t whole_number(const Node& node, double min = 0, double max = SettingSpec::largest);

/// Whether the node is the word `none`.
bool says_none(const Node& node);

bool flag_of(const Node& node);

/// The node's text, which must be one of the `choices`.
std::string choice_of(const Node& node, const std::vector<std::string>& choices);

/// The value of an enum that the node names.
template <class Enum, std::size_t count>
Enum choice_of(const Node& node, const Names<Enum, count>& names) {
  return names.find(choice_of(node, names.all())).value();
}

/// The text under `key`, or `fallback`.
std::string text_or(const Node& map, std::string_view key, const std::string& fallback);

/// Single values keyed by their dotted names. A later one replaces an earlier one.
using Assignments = std::vector<Node>;
inline constexpr std::size_t max_settings = 1000;

/// Whether the node under this dotted name is a map of further keys. An empty map in `fleet` or
/// `products` is not: `truck: {}` is a value, which declares a vehicle type.
bool holds_keys(const Node& node, std::string_view name);

/// `fleet`, `products`, `terms` or `constants`, if this dotted key of the model lies below one. The
/// next part is then a name of the user's own.
std::optional<std::string> list_above(std::string_view name);

/// Turns nested maps into dotted keys.
Assignments flatten(const Node& map);

/// Splits `KEY=VALUE` as given after `flag` on the command line.
Node parse_assignment(const std::string& text, std::string_view flag);

/// The assignment in force for `name`, or null.
const Node* find_assignment(const Assignments& assignments, std::string_view name);

/// Refuses an unknown key, a wrong type and a value out of range.
Settings read_settings(std::span<const SettingSpec> specs, const Assignments& assignments);

}  // namespace clrip
