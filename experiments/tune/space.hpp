#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "clrip/random.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/model/geometry.hpp"
#include "experiments/spec/ranges.hpp"

namespace clrip {

/// One parameter to tune. The spec gives it as a list, or as a range `{min, max}` that may also
/// have `scale: log` and `type: integer`. The tuner sees only positions from 0 to 1, which this
/// class maps to values. A list of numbers has an order; any other list is categorical.
class Dimension {
 public:
  /// `declared` says which parameters are whole numbers. Throws a located InputError.
  Dimension(Node node, std::span<const SettingSpec> declared);

  [[nodiscard]] const std::string& key() const { return node_.key; }
  /// The number of its choices if they have no order, and otherwise 0.
  [[nodiscard]] std::size_t categories() const { return is_ordered_ ? 0 : choices_.size(); }
  /// Each listed value, or the two ends of a range.
  [[nodiscard]] std::vector<Node> extremes() const;
  /// The value at a position from 0 to 1. Listed values get equal shares of that interval.
  [[nodiscard]] Node value_at(double position) const;
  /// A position that stands for this value, or nothing if the list or range does not have it.
  [[nodiscard]] std::optional<double> position_of(const std::string& value) const;
  /// A random position near this one. `spread` is the standard deviation of the step. Categories
  /// have no neighbours, so they are drawn afresh with a chance that grows with `spread`.
  [[nodiscard]] double near(double position, double spread, Random& random) const;

 private:
  void read_range(std::span<const SettingSpec> declared);
  /// A range of whole numbers runs to max + 1, so that rounding down gives max its share too.
  [[nodiscard]] double top() const { return range_.is_whole ? range_.max + 1 : range_.max; }

  Node node_;
  std::vector<Node> choices_;
  bool is_ordered_ = true;
  RangeBounds range_;  ///< Only where there are no choices.
};

}  // namespace clrip
