#pragma once

#include <string>
#include <vector>

#include "analysis/figures/forest.hpp"
#include "analysis/observations.hpp"

namespace clrip {

/// What a tuning's runs say of one parameter, while the others have their best values.
struct TunedParameter {
  std::string key;
  std::string best;
  std::string worst;      ///< Of the values tried, the one that is most surely dearer.
  double extra_cost = 0;  ///< Of that one, in per cent.
  Interval interval = {};

  [[nodiscard]] bool is_shown() const { return interval.low > 0; }
};

/// From the tuner's own kind of model, fitted to a race's stored runs. The largest effect comes
/// first.
std::vector<TunedParameter> tuned_parameters_of(const Observations& race);

/// Whole sentences on those that mattered; empty where there are no parameters.
std::string text_on(const std::vector<TunedParameter>& parameters);
Figure figure_on(const std::vector<TunedParameter>& parameters);

}  // namespace clrip
