#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

// Named, typed values: an algorithm's parameters, a model's keys, a generator's options. Reading
// them from a document is the job of engine/files/documents/assignments.hpp.

namespace clrip {

struct Start;

/// The first alternative is `none`: no limit, or not set.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string>;

/// One text for each value, used in run identities, exports and tables.
std::string to_text(const Value& value);

/// A setting, declared once for checking, help and documentation. It accepts `none` exactly where
/// that is its default.
struct SettingSpec {
  /// A `time_limit` is a positive real, or else the text of a TimeLimit of another kind.
  /// `names` are the user's own, and the key's owner reads them.
  /// A `plan` is the file of a solution to begin with, which `Settings::start` gives to the search.
  enum class Type { boolean, integer, real, positive_real, choice, time_limit, names, plan };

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
  /// Whether a run's identity leaves the setting out while it has this value.
  [[nodiscard]] bool is_unstated(const Value& value) const {
    return is_later_addition && value == fallback;
  }
};

std::vector<std::string> names_of(std::span<const SettingSpec> specs);

/// A value for each of a list of settings. Asking for an undeclared name, or for the wrong type, is
/// a mistake in the code and throws.
class Settings {
 public:
  using Values = std::map<std::string, Value, std::less<>>;

  Settings() = default;
  /// The settings that `given` lacks get their defaults. The caller has checked the given values.
  explicit Settings(std::span<const SettingSpec> specs, Values given = {});

  [[nodiscard]] const Value& at(std::string_view name) const;
  [[nodiscard]] bool is_set(std::string_view name) const { return at(name).index() != 0; }
  [[nodiscard]] bool flag(std::string_view name) const { return std::get<bool>(at(name)); }
  [[nodiscard]] std::size_t count(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const { return std::get<double>(at(name)); }
  [[nodiscard]] double real_or(std::string_view name, double if_none) const;
  [[nodiscard]] const std::string& choice(std::string_view name) const;
  [[nodiscard]] const Values& values() const { return values_; }

  /// The plan to begin with, in the indices of the run's instance; null if there is none.
  [[nodiscard]] const std::shared_ptr<const Start>& start() const { return start_; }
  void set_start(std::shared_ptr<const Start> start) { start_ = std::move(start); }

 private:
  Values values_;
  std::shared_ptr<const Start> start_;
};

/// Only the values that belong in a run's identity.
Settings::Values stated_values(Settings::Values values, std::span<const SettingSpec> specs);

}  // namespace clrip
