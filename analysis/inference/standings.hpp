#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/inference/claims.hpp"
#include "analysis/inference/ranking.hpp"

namespace clrip {

/// Where a study stands: who leads, and what is still open. The runner, `clrip status` and the
/// report all say what this says.
struct Standings {
  std::string leader = {};  ///< Empty where there is no ranking.
  std::optional<std::size_t> leading_setup = std::nullopt;
  std::string favourite =
      {};  ///< A guess at the leader, while no instance has runs of all settings.
  std::size_t settings = 0;
  std::size_t instances = 0;  ///< That the leader has been compared on.
  std::string basis = {};     ///< Those in words, which may be replicates of one instance.
  /// Under `until_decided`, the settings that may still beat the leader by more than the margin. In
  /// any other study, those that are not ruled out.
  std::vector<std::string> open_rivals = {};
  /// Under `until_decided`, whether the leader may turn out to fail too often.
  bool is_reliability_open = false;
  bool all_fail_too_often = false;  ///< As in Ranking.
  std::size_t claims = 0;
  std::vector<std::string> open_claims = {};

  /// Under `until_decided`: for each setup that should run on more instances, about how many it
  /// will need in all. Empty once the study has ended.
  std::map<std::size_t, std::size_t> wanted = {};

  [[nodiscard]] bool is_decided() const {
    return open_rivals.empty() && !is_reliability_open && open_claims.empty() &&
           (settings < 2 || !leader.empty());
  }
  /// Such as "On 12 instances, hm leads. Still open: 3 of the other 9 settings and 1 of 2 claims."
  [[nodiscard]] std::string text() const;
  /// About how many runs will follow those that the study has planned.
  [[nodiscard]] double further_runs(const Observations& observations) const;
};

Standings standings_of(const Observations& observations, const Ranking& ranking,
                       const std::vector<Verdict>& verdicts);
Standings standings_of(const Observations& observations);

/// Whole sentences on how a study under `until_decided` has ended, or on what it still lacks.
std::string ending_text(const Observations& observations, const Standings& standings);

}  // namespace clrip
