#pragma once

#include "analysis/inference/design.hpp"
#include "analysis/inference/pairing.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// How the cost of one algorithm depends on the factors that were varied.
struct Effects {
  /// A factor's main effect, or the interaction of two.
  struct Term {
    std::string name;
    FactorialEffect effect;  ///< Its p-value is adjusted for all the terms.
    double range = 0;  ///< How much dearer its dearest level is than its cheapest, in per cent.
    std::optional<Factor> factor = std::nullopt;  ///< Empty for an interaction.
    std::string cheapest_level = {};
    std::vector<std::string> parts = {};  ///< The names of an interaction's factors.

    [[nodiscard]] bool is_shown() const;
  };

  /// The largest first. A main effect is taken from the settings that differ in that factor alone.
  /// Only a full grid has interactions.
  std::vector<Term> terms = {};
  /// The parameters that never changed alone.
  std::vector<std::string> entangled = {};
  bool is_full_grid = false;
  Pairing pairing = {};
  double variation = 0;  ///< The sum of squares within the instances.
  std::string unfairness =
      {};  ///< Why the machine could explain the effects, which are then left out.

  /// Whole sentences on those that are shown, and perhaps on the factors for which none is. An
  /// interaction is left to the table where both of its factors are named anyway.
  [[nodiscard]] std::string text(bool names_the_rest = true) const;
  /// For a full grid of two factors or more.
  [[nodiscard]] std::optional<Table> table(const std::string& study,
                                           const std::string& algorithm) const;
};

/// The runs must be of one algorithm.
Effects effects_in(const Observations& observations, const Sample& runs);

}  // namespace clrip
