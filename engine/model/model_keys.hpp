#pragma once

// Each key of the model, declared once. Reading and writing files, the check of a program's own
// instance, the workers, the schemas and the manual's table all follow this list.

#include <functional>
#include <span>

#include "clrip/instance.hpp"
#include "clrip/parameters.hpp"
#include "engine/model/field_checks.hpp"

namespace clrip {

/// The values that a number takes.
struct FieldRange {
  double least;
  double most;
  const char* words;

  /// False for NaN.
  [[nodiscard]] bool has(double value) const { return value >= least && value <= most; }
};

inline constexpr FieldRange any_amount{0, largest_amount, "from 0 to 1e30"};
inline constexpr FieldRange a_divisor{1 / largest_amount, largest_amount,
                                      "above 0, from 1e-30 to 1e30"};
inline constexpr FieldRange any_limit{0, unlimited, "0 or more, or unlimited"};

struct ModelKey {
  /// What happens when a file gives the key to a model in which it has no effect.
  enum class IfIdle { refused, refused_unless_default, allowed };

  SettingSpec spec;
  /// Between the key's value and its field. Both are empty where it has no one field of Model.
  std::function<Value(const Model&)> get = {};
  std::function<void(Model&, const Value&)> set = {};
  std::optional<FieldRange> range = std::nullopt;
  bool (*has_effect)(const Model&) = [](const Model& /*model*/) { return true; };
  IfIdle if_idle = IfIdle::refused;
};

/// A key comes after those that decide whether it has an effect.
std::span<const ModelKey> model_keys();

}  // namespace clrip
