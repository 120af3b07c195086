#include "analysis/inference/short_runs.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"

namespace clrip {
namespace {

constexpr int steps_in_time = 60;
/// In per cent. A smaller lead that may be chance is not worth a line.
constexpr double notable_lead = 1;

/// Two runs on one case with one seed.
struct Duel {
  std::array<std::vector<TracePoint>, 2> traces;  ///< The quick one's first.
  double seconds = 0;                             ///< These two are the recommended one's.
  double cost = 0;
};

std::vector<Duel> duels_of(const Observations& observations, const Place& quick,
                           const Place& slow) {
  const auto whole_trace = [&](const Observation& one) {
    std::vector<TracePoint> points = observations.cpu_trace(one);
    points.push_back({one.result->cpu_seconds, 0, one.result->cost});
    return points;
  };
  std::map<std::pair<std::size_t, std::size_t>, const Observation*> slow_runs;
  for (const Observation* one : slow.side.runs) {
    if (one->is_ok() && one->result->cost > 0)
      slow_runs[{one->run.case_index, one->run.replicate}] = one;
  }
  std::vector<Duel> duels;
  for (const Observation* one : quick.side.runs) {
    const auto other = slow_runs.find({one->run.case_index, one->run.replicate});
    if (!one->is_ok() || one->result->cost <= 0 || other == slow_runs.end()) continue;
    const RunResult& end = *other->second->result;
    duels.push_back({{whole_trace(*one), whole_trace(*other->second)}, end.cpu_seconds, end.cost});
  }
  return duels;
}

/// Time goes by the share of the recommended run, so that small and large instances keep in step.
std::optional<double> extra_cost_at(const std::vector<Duel>& duels, std::size_t side,
                                    double share) {
  std::vector<double> logarithms;
  for (const Duel& duel : duels) {
    const std::vector<TracePoint>& trace = duel.traces.at(side);
    const auto later =
        std::ranges::upper_bound(trace, share * duel.seconds, {}, &TracePoint::seconds);
    if (later == trace.begin()) return std::nullopt;
    logarithms.push_back(std::log(later[-1].cost / duel.cost));
  }
  return 100 * std::expm1(mean(logarithms));
}

/// Returns false if the recommended setting never takes the lead.
bool follow_in_time(const std::vector<Duel>& duels, ShortRuns& found) {
  if (duels.empty()) return false;
  double seconds = 0;
  for (const Duel& duel : duels) seconds += duel.seconds / static_cast<double>(duels.size());
  const double first_share = found.at_its_end.time_ratio / 2;
  bool was_behind = true;
  for (int step = steps_in_time; step >= 0; --step) {
    const double share = std::pow(first_share, 1.0 * step / steps_in_time);
    const ShortRuns::Moment& now = found.moments.emplace_back(ShortRuns::Moment{
        share * seconds, extra_cost_at(duels, 0, share), extra_cost_at(duels, 1, share)});
    const bool is_behind = !now.recommended || (now.quick && *now.quick <= *now.recommended);
    if (was_behind) found.until = now.seconds;
    was_behind = is_behind;
  }
  return !was_behind;
}

}  // namespace

std::optional<ShortRuns> for_short_runs(const Observations& observations, const Ranking& ranking,
                                        std::size_t recommended,
                                        std::optional<std::size_t> defaults) {
  const std::span<const Place> places = ranking.contenders();
  const Place& slow = places[recommended];
  const auto is_quicker = [&](std::size_t place) {
    return place < places.size() &&
           largest_fair_ratio * places[place].cpu_seconds < slow.cpu_seconds;
  };
  std::vector<std::size_t> candidates;
  double lead = 0;
  for (std::size_t place = 0; place < places.size(); ++place) {
    const std::optional<EqualTime>& equal = places[place].equal_time;
    if (!is_quicker(place) || !equal ||
        equal->comparison.outcome() != Comparison::Outcome::first_lower ||
        equal->comparison.difference.effect >= lead)
      continue;
    lead = equal->comparison.difference.effect;
    candidates = {place};
  }
  if (defaults && is_quicker(*defaults)) candidates.push_back(*defaults);
  const std::size_t testable = candidates.size();
  for (std::size_t place = 0; place < places.size() && candidates.size() == testable; ++place) {
    if (is_quicker(place)) candidates.push_back(place);
  }
  for (std::size_t turn = 0; turn < candidates.size(); ++turn) {
    const std::size_t place = candidates[turn];
    std::optional<EqualTime> equal =
        at_equal_time(observations, places[place].side, slow.side, "cost");
    if (!equal || equal->time_ratio > 1 || !equal->comparison.unfairness.empty()) continue;
    const bool is_shown =
        equal->unsolved > 0 ||
        (turn < testable && equal->comparison.outcome() == Comparison::Outcome::first_lower);
    if (!is_shown && equal->comparison.difference.effect > -notable_lead) continue;
    ShortRuns found{place, std::move(*equal), is_shown};
    if (follow_in_time(duels_of(observations, places[place], slow), found)) return found;
  }
  return std::nullopt;
}

}  // namespace clrip
