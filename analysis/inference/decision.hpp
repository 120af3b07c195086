#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/design.hpp"
#include "analysis/inference/pairing.hpp"
#include "analysis/statistics/best_of_many.hpp"
#include "analysis/statistics/variation.hpp"

namespace clrip {

/// A study's settings with their costs side by side. The decision and the ranking both start here.
struct Contest {
  explicit Contest(const Observations& observations);

  std::vector<Group> settings;
  std::vector<Group> mostly_failed;  ///< These take no part.
  Pairing costs;                     ///< Empty with fewer than two settings.
};

/// One of the settings that a decision is between.
struct Choice {
  std::string name;
  std::size_t setup = 0;
  Sample runs = {};
  double extra_cost = 0;  ///< In per cent of the recommended setting's cost.
  double mean_cost = 0;
  double cpu_seconds = 0;
  bool may_be_best = true;
};

/// A parameter whose recommended value is the lowest or the highest that was tried.
struct Edge {
  std::string key;
  bool is_highest = false;
};

/// Which of a study's settings to use, and how sure that is.
struct Decision {
  std::vector<Choice> choices;  ///< The cheapest first, which is the recommended one.
  Pairing pairing;              ///< Its treatments are in the same order.
  /// Why the machine could explain the order, if it could. Nothing below is then set.
  std::string no_verdict = {};

  /// Whether there are enough blocks to rule settings out and to bound the gain.
  bool is_tested = false;
  /// Among those that may be the best. Empty where the CPU times cannot be compared.
  std::optional<std::size_t> quickest = std::nullopt;
  /// The defaults of the recommended algorithm, or else the setting that is nearest to them.
  std::optional<std::size_t> baseline = std::nullopt;
  bool is_baseline_exact = false;
  Gain gain = {};  ///< In per cent of the baseline's cost.

  /// The recommended algorithm's parameters that vary, the most important first.
  std::vector<Factor> factors = {};
  Variation variation = {};  ///< In the order of `factors`.
  std::vector<Edge> edges = {};

  [[nodiscard]] const Choice& recommended() const { return choices.front(); }
};

/// Empty for a study that is brief, or has results of fewer than three settings.
std::optional<Decision> decide(const Observations& observations, const Contest& contest);

}  // namespace clrip
