#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/inference/equal_time.hpp"

namespace clrip {

/// One setting in a ranking.
struct Place {
  Side side;
  std::size_t setup = 0;
  /// Such as "failed on 8 of 16 instances"; empty where it has all its results.
  std::string lack = {};
  /// Whether it can lead; see `find_contenders`.
  bool is_contender = true;
  /// For contenders only, over the instances that all have run; see `with_failures_filled`.
  double mean_cost = 0;
  double cpu_seconds = 0;
  /// This setting against the leader. The leader's own has no pairs.
  Comparison comparison = {};
  std::optional<EqualTime> equal_time = std::nullopt;

  /// Whether the leader would be shown to fail more often than this one, if they were the only two.
  bool seems_more_reliable = false;

  std::size_t reach = all_turns;  ///< As in Setup.

  double margin = 0;  ///< That of `until_decided`. It is 0 for the leader, and in any other study.
  /// Under `until_decided`, the bound on its extra cost that the race goes by, in per cent.
  std::optional<double> least_extra_cost = std::nullopt;

  /// Whether the runs leave it possible that the leader costs over the margin more than it.
  [[nodiscard]] bool may_win() const;
  /// In per cent of the leader's cost.
  [[nodiscard]] double extra_cost() const { return comparison.difference.effect; }
  [[nodiscard]] bool is_dearer() const {
    return comparison.outcome() == Comparison::Outcome::second_lower ||
           (least_extra_cost > 0 && comparison.objection().empty());
  }
  /// Under `until_decided`, one that cannot win is ruled out too, unless it is shown to be as good.
  [[nodiscard]] bool is_ruled_out() const {
    return !is_contender || is_dearer() ||
           (margin > 0 && !may_win() && !comparison.is_within(margin));
  }
};

/// A study's settings, each compared with the leader: the cheapest of the contenders.
///
/// Any setting but the true best might have led by luck, so the comparisons are adjusted together.
/// The true best is then ruled out in at most 5% of studies. Under `until_decided`, only a setting
/// that has reached the most instances can lead, and each other is compared on those it has
/// reached.
struct Ranking {
  /// The leader, then the other contenders, then the rest; within each, the cheapest first. Empty
  /// where fewer than two settings have runs, or the contenders have no instance in common.
  std::vector<Place> places = {};
  Pairing pairing = {};  ///< The contenders' costs, in the same order.
  /// In an unfinished study, the settings that have too few of their runs to take part.
  std::vector<std::string> unranked = {};
  bool lacks_common_instance = false;
  /// Whether every setting fails more often than `max_failure_rate`.
  bool all_fail_too_often = false;

  [[nodiscard]] const Place& leader() const { return places.front(); }
  [[nodiscard]] std::span<const Place> contenders() const {
    return std::span(places).first(pairing.less_reliable_on.size());
  }
  /// Whether there are enough instances to rule a contender out.
  [[nodiscard]] bool is_tested() const;
};

/// Among the settings of the same algorithm as one place, the place that is nearest to that
/// algorithm's defaults. Empty where no parameter with a default varies.
struct Baseline {
  std::size_t place = 0;
  bool is_exact = false;
};
std::optional<Baseline> baseline_for(const Study& study, const Ranking& ranking, std::size_t place);

/// Ranks the settings by some of the compared runs, or by all.
Ranking rank_settings(const Observations& observations, const Sample& runs);
Ranking rank_settings(const Observations& observations);

}  // namespace clrip
