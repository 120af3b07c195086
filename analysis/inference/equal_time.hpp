#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/difference.hpp"

namespace clrip {

/// Treatments compared as if every run had stopped when the quickest treatment's run ended.
struct EqualTime {
  std::size_t slowest = 0;
  std::size_t quickest = 0;
  double time_ratio = 1;  ///< The slowest treatment's mean CPU time over the quickest one's.
  Pairing pairing = {};
  /// The runs that had no solution by then. If there are any, the pairing is empty, since leaving
  /// them out would flatter their setting.
  std::size_t unsolved = 0;
  /// Why a second of one treatment is not worth a second of another, if so. The pairing is then
  /// empty.
  std::string unfairness = {};

  /// Such as "a takes 4.5 times the CPU time of b", given the treatments' names.
  [[nodiscard]] std::string ratio_text(const std::vector<std::string>& names) const;
  /// Such as "3 runs have no solution yet"; empty where all have one.
  [[nodiscard]] std::string unsolved_text() const;
  /// The effect and the interval of a difference in this pairing, for a table.
  [[nodiscard]] std::vector<Cell> cells(const Difference& difference) const;
};

/// Reads the costs from the runs' traces. Empty where the treatments' CPU times differ by no more
/// than half, or where `value` is not the cost or the gap, since traces hold nothing else.
std::optional<EqualTime> at_equal_time(const Observations& observations,
                                       const std::vector<Sample>& treatments,
                                       const std::vector<std::string>& names,
                                       const std::string& value);

}  // namespace clrip
