#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/pairing.hpp"
#include "analysis/statistics/intervals.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// How one treatment differs from another, over the blocks of a pairing.
struct Difference {
  std::vector<double> by_block;
  bool is_relative = true;  ///< Whether the figures are percentages.
  double effect = 0;        ///< Their mean.
  std::optional<Interval> interval = std::nullopt;
  SignedRankTest test = {};

  [[nodiscard]] std::size_t pairs() const { return by_block.size(); }
  [[nodiscard]] std::size_t ties() const;

  /// The pairs that would show the sign of this effect, if the effect, its spread and the share of
  /// ties stayed as they are. Empty where no number would, or the spread is unknown.
  [[nodiscard]] std::optional<std::size_t> pairs_to_show_sign(std::size_t comparisons) const;

  /// Whether it is a tenfold rise or more, which the texts give as "13 times".
  [[nodiscard]] bool is_ratio() const;
  /// Such as "+1.25%" and "-0.10% to +2.60%".
  [[nodiscard]] std::string effect_text() const;
  [[nodiscard]] std::string interval_text() const;
  [[nodiscard]] Cell effect_cell() const;
};

/// The first treatment less the second.
Difference compare(const Pairing& pairing, std::size_t first, std::size_t second);

/// The test of `compare` alone.
SignedRankTest test_between(const Pairing& pairing, std::size_t first, std::size_t second);

/// The change from the first treatment to the last, along a line fitted in each block.
Difference trend(const Pairing& pairing);

/// A sentence that says how many blocks would decide a test which this pairing did not.
/// `estimate` is what the spread seen suggests, if anything.
std::string blocks_needed_text(const Pairing& pairing, std::size_t comparisons,
                               std::optional<std::size_t> estimate);

/// Such as "4 comparisons need at least 8".
std::string fewest_pairs_text(std::size_t comparisons);

std::string p_text(double p);
/// The p-value, or why it would mean nothing.
Cell p_cell(double p, std::size_t pairs, bool is_fair);

}  // namespace clrip
