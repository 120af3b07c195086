#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/design.hpp"
#include "analysis/inference/ranking.hpp"
#include "analysis/statistics/variation.hpp"

namespace clrip {

/// In per cent. A difference in cost that is shown to be below this is no reason to wait longer.
inline constexpr double negligible_cost = 0.1;

/// A parameter whose recommended value is the lowest or the highest that was tried.
struct Edge {
  std::string key;
  bool is_highest = false;
};

/// Which of a ranking's settings to use. Its indices are those of the ranking's places.
struct Decision {
  Ranking ranking;
  /// Why the machine could explain the order, if it could. Nothing below is then set.
  std::string no_verdict = {};

  /// The leader, unless a setting that is as good is significantly quicker.
  std::size_t chosen = 0;
  /// Among those that are not ruled out. Empty where the CPU times cannot be compared.
  std::optional<std::size_t> quickest = std::nullopt;
  /// The defaults of the recommended algorithm, or else the setting that is nearest to them.
  std::optional<std::size_t> baseline = std::nullopt;
  bool is_baseline_exact = false;
  /// The share of the leader's gain over the baseline that is not luck; see luck.hpp.
  double lasting_share = 1;

  /// The recommended algorithm's parameters that vary, the most important first.
  std::vector<Factor> factors = {};
  Variation variation = {};  ///< In the order of `factors`.
  std::vector<Edge> edges = {};

  [[nodiscard]] const Place& recommended() const { return ranking.places[chosen]; }
  /// Whether a setting is the leader, or is not ruled out and differs from it negligibly.
  [[nodiscard]] bool is_as_good(std::size_t place) const;
};

/// Needs a ranking that has places.
Decision decide(const Observations& observations, Ranking ranking);

}  // namespace clrip
