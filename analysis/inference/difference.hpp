#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/inference/pairing.hpp"
#include "analysis/statistics/intervals.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// How one treatment differs from another, over the blocks of a pairing. Its interval excludes 0
/// exactly where its p-value is below 5%, before and after `adjust_together`. In a study under
/// `until_decided`, both allow for any number of looks.
struct Difference {
  enum class Scale {
    ratio,  ///< Per cent of the second, averaged as logarithms: a doubling cancels a halving.
    share,  ///< Per cent of the second's mean size, for values that are not all above 0.
    plain   ///< In the values' own unit.
  };

  Difference() = default;
  /// The first treatment less the second.
  Difference(const Pairing& pairing, std::size_t first, std::size_t second);

  Scale scale = Scale::plain;
  bool is_sequential = false;
  std::vector<double> by_block;  ///< On the scale that is averaged.
  double effect = 0;             ///< Their mean, as it is shown.
  double p_alone = 1;            ///< As if this were the only comparison.
  double p = 1;
  std::optional<Interval> interval;  ///< Empty where there are too few pairs for a test.

  [[nodiscard]] std::size_t pairs() const { return by_block.size(); }
  [[nodiscard]] std::size_t ties() const;
  [[nodiscard]] bool is_significant() const;
  /// Whether the whole interval is closer to 0 than the margin.
  [[nodiscard]] bool is_within(double margin) const;

  /// The interval at another risk, on the scale of `by_block`. Empty where there are too few pairs.
  [[nodiscard]] std::optional<Interval> interval_at(double risk) const;

  /// Turns a mean of `by_block` into a figure like `effect`.
  [[nodiscard]] double as_shown(double value) const;

  /// The pairs that would tell the effect from `limit`, if it and its spread stayed as they are.
  /// Empty where no number would, or the spread is unknown.
  [[nodiscard]] std::optional<std::size_t> pairs_to_tell_from(double limit,
                                                              std::size_t comparisons) const;

  /// Whether it is a tenfold rise or more, which the texts give as "13 times".
  [[nodiscard]] bool is_ratio() const;
  /// Such as "+1.25%" and "-0.10% to +2.60%".
  [[nodiscard]] std::string effect_text() const;
  [[nodiscard]] std::string interval_text() const;
  /// The effect, with the interval in brackets if there is one.
  [[nodiscard]] std::string effect_and_interval_text() const;
  [[nodiscard]] Cell effect_cell() const;
  [[nodiscard]] Cell interval_cell() const;
};

/// Allows for the number of differences that are judged together. The p-values become Holm's, and
/// the intervals Bonferroni's. Where a difference is significant, the end of its interval that is
/// nearer to 0 allows only for those that are not, as Holm's last step does. Holm's method needs
/// only that each p-value holds, as under `until_decided` it does at any look.
void adjust_together(std::span<Difference* const> family);

/// Whether someone who has run this pairing's blocks could be asked to run so many.
bool is_practical(const Pairing& pairing, std::optional<std::size_t> blocks);

/// A sentence that says how many blocks would decide a test which this pairing did not, or that no
/// practical number would. `estimate` is what the spread seen suggests, if anything.
std::string blocks_needed_text(const Pairing& pairing, std::optional<std::size_t> estimate);

/// "a test needs at least 6".
std::string fewest_pairs_text();

/// With enough digits to show on which side of 0.05 it lies.
std::string p_text(double p);

}  // namespace clrip
