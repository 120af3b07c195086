#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/next_grid.hpp"
#include "analysis/inference/short_runs.hpp"

namespace clrip {

/// In per cent. A difference in cost that is shown to be below this is no reason to wait longer.
inline constexpr double negligible_cost = 0.1;

/// Which of a ranking's settings to use. Its indices are those of the ranking's places.
struct Decision {
  Ranking ranking;
  /// Why no setting can be recommended, if so. Nothing below is then set.
  std::string no_verdict = {};

  /// The leader, unless a setting that is as good is significantly quicker.
  std::size_t chosen = 0;
  /// Among those that are not shown to be dearer, and under `until_decided` came out within the
  /// margin. Empty where the CPU times cannot be compared.
  std::optional<std::size_t> quickest = std::nullopt;
  std::optional<ShortRuns> short_runs = std::nullopt;
  /// The defaults of the recommended algorithm, or else the setting that is nearest to them.
  std::optional<std::size_t> baseline = std::nullopt;
  bool is_baseline_exact = false;
  /// The share of the leader's gain over the baseline that is not luck; see luck.hpp.
  double lasting_share = 1;

  /// In the settings of the recommended algorithm, whatever their labels.
  Effects effects = {};
  Sample effects_are_of = {};
  /// That algorithm's parameters that vary, the most important first.
  std::vector<std::string> varied = {};
  std::vector<Edge> edges = {};

  [[nodiscard]] const Place& recommended() const { return ranking.places[chosen]; }
  /// Whether a setting is the leader, or is not ruled out and differs from it negligibly.
  [[nodiscard]] bool is_as_good(std::size_t place) const;
};

/// Needs a ranking that has places.
Decision decide(const Observations& observations, Ranking ranking);

}  // namespace clrip
