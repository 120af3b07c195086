#pragma once

#include <optional>
#include <vector>

#include "analysis/inference/ranking.hpp"

namespace clrip {

/// A quicker setting that is ahead of the recommended one when its own run ends.
struct ShortRuns {
  /// The two settings' mean costs after so much CPU time, in per cent above the recommended one's
  /// at its end. Each is empty until all of that setting's runs have a solution.
  struct Moment {
    double seconds = 0;
    std::optional<double> quick = std::nullopt;
    std::optional<double> recommended = std::nullopt;
  };

  std::size_t place = 0;
  EqualTime at_its_end = {};  ///< Against the recommended one.
  bool is_shown = false;      ///< Otherwise the lead may be chance.
  std::vector<Moment> moments = {};
  double until = 0;  ///< The CPU seconds from which on the recommended one is cheaper.
};

/// It tries the setting with the largest lead that is significant among all, then the `defaults`,
/// and then the cheapest of the quicker ones.
std::optional<ShortRuns> for_short_runs(const Observations& observations, const Ranking& ranking,
                                        std::size_t recommended,
                                        std::optional<std::size_t> defaults);

}  // namespace clrip
