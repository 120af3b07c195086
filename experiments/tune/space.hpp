#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/files/assignments.hpp"
#include "engine/support/random.hpp"

namespace clrip {

/// One parameter to tune: a list, or `{min, max}` with an optional `scale: log` and `type:
/// integer`. Its values lie along [0, 1]. A list of numbers has an order; any other list is
/// categorical.
class Dimension {
 public:
  /// `declared` says which parameters are whole numbers. Throws a located InputError.
  Dimension(Node node, std::span<const SettingSpec> declared);

  [[nodiscard]] const std::string& key() const { return node_.key; }
  /// Each listed value, or the two ends of a range.
  [[nodiscard]] std::vector<Node> extremes() const;
  [[nodiscard]] Node value_at(double position) const;
  /// Empty for a value outside the list or range.
  [[nodiscard]] std::optional<double> position_of(const std::string& value) const;
  /// A random position near this one; `spread` is a share of the whole.
  [[nodiscard]] double near(double position, double spread, Random& random) const;

 private:
  void read_range(std::span<const SettingSpec> declared);
  [[nodiscard]] long double scaled(double value) const;
  [[nodiscard]] double top() const { return is_whole_ ? max_ + 1 : max_; }

  Node node_;
  std::vector<std::string> choices_;
  bool is_ordered_ = true;
  double min_ = 0;
  double max_ = 0;
  bool is_whole_ = false;
  bool is_logarithmic_ = false;
};

}  // namespace clrip
