#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/comparison.hpp"

namespace clrip {

/// Where one side takes over so many times as long, the two are also compared at equal time.
inline constexpr double largest_fair_ratio = 1.5;

/// Two sides compared as if every run had stopped when the quicker side's run ended.
struct EqualTime {
  double time_ratio = 1;  ///< The first side's mean CPU time over the second's.
  /// It has no pairs where a second of one side is not worth a second of the other, or where some
  /// runs are unsolved, since leaving those out would flatter their side.
  Comparison comparison = {};
  std::size_t unsolved = 0;  ///< The runs that had no solution by then.

  /// The slower side's time over the quicker one's.
  [[nodiscard]] double times_as_long() const { return std::max(time_ratio, 1 / time_ratio); }
  /// Such as "a takes 4.5 times the CPU time of b".
  [[nodiscard]] std::string ratio_text() const;
  /// A sentence on why unsolved runs leave no figure.
  [[nodiscard]] std::string why_not_text() const;
  /// The effect and the interval, for a table.
  [[nodiscard]] std::vector<Cell> cells() const;
};

/// Reads the costs from the runs' traces. Empty where the sides' CPU times differ by no more than
/// half, or where `value` is not the cost or the gap, since traces hold nothing else.
std::optional<EqualTime> at_equal_time(const Observations& observations, const Side& first,
                                       const Side& second, const std::string& value);

}  // namespace clrip
