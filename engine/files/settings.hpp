#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/files/node.hpp"

namespace clrip {

/// The first alternative is `none`: no limit, or not set.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string>;

/// One text for each value, used in run identities, exports and tables.
std::string to_text(const Value& value);

/// A setting, declared once for checking, help and documentation. It accepts `none` exactly where
/// that is its default.
struct SettingSpec {
  enum class Type { boolean, integer, real, positive_real, choice };

  /// Keeps products of a few settings far from overflow, and whole numbers exact.
  static constexpr double largest = 1e15;

  std::string name;  ///< Dots separate nested keys, as in `demand.max`.
  Type type = Type::real;
  Value fallback = {};
  std::string help = {};
  double min = 0;
  double max = largest;
  std::vector<std::string> choices = {};
  /// Set this on a setting that is added after a release. While it has its default it is then left
  /// out of a run's identity, so the runs that were stored without it are still found.
  bool is_later_addition = false;

  /// The accepted values in words, such as "a number from 0 to 1".
  [[nodiscard]] std::string accepted() const;
  [[nodiscard]] Value parse(const Node& node) const;
};

/// A number from 0, one above 0, and one of either sign, up to SettingSpec::largest.
double amount(const Node& node);
double positive_amount(const Node& node);
double coordinate(const Node& node);
std::size_t whole_number(const Node& node, double min = 0, double max = SettingSpec::largest);

bool flag_of(const Node& node);

/// The node's text, which must be one of the `choices`.
std::string choice_of(const Node& node, const std::vector<std::string>& choices);

/// The text under `key`, or `fallback`.
std::string text_or(const Node& map, std::string_view key, const std::string& fallback);

/// Single values keyed by their dotted names. A later one replaces an earlier one.
using Assignments = std::vector<Node>;
inline constexpr std::size_t max_settings = 1000;

/// Turns nested maps into dotted keys.
Assignments flatten(const Node& map);

/// Splits `KEY=VALUE` as given after `flag` on the command line.
Node parse_assignment(const std::string& text, std::string_view flag);

/// The assignment in force for `name`, or null.
const Node* find_assignment(const Assignments& assignments, std::string_view name);

std::vector<std::string> names_of(std::span<const SettingSpec> specs);

/// A checked value for each of a list of settings.
class Settings {
 public:
  using Values = std::map<std::string, Value, std::less<>>;

  Settings() = default;
  /// Throws a located InputError for an unknown key, a wrong type or a value out of range.
  Settings(std::span<const SettingSpec> specs, const Assignments& assignments);

  [[nodiscard]] const Value& at(std::string_view name) const;
  [[nodiscard]] bool is_set(std::string_view name) const { return at(name).index() != 0; }
  [[nodiscard]] bool flag(std::string_view name) const { return std::get<bool>(at(name)); }
  [[nodiscard]] std::size_t count(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const { return std::get<double>(at(name)); }
  [[nodiscard]] double real_or(std::string_view name, double if_none) const;
  [[nodiscard]] const std::string& choice(std::string_view name) const;
  [[nodiscard]] const Values& values() const { return values_; }

 private:
  Values values_;
};

}  // namespace clrip
