#include "analysis/inference/fairness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"
#include "experiments/timing.hpp"

namespace clrip {
namespace {

/// The treatments' mean shares may differ by this much, and their machines' speeds by this factor.
/// One machine's calibration varies by some per cent from day to day.
constexpr double largest_share_gap = 0.05;
constexpr double largest_speed_ratio = 1.2;
/// Two runs of one search whose work differs by less than this factor differ only by their luck
/// with the machine. It is a little above what the two limits together let through.
constexpr double largest_chance_work_ratio = 1.3;

bool is_time(const std::string& value) {
  return value == "wall_seconds" || value == "cpu_seconds";
}

/// The clock that this value of a finished run depends on.
TimedBy clock_behind(const Observations& observations, const Observation& one,
                     const std::string& value) {
  if (value == "reference") return TimedBy::nothing;
  const TimedBy limit = timed_by(observations.study(), one.run, *one.result);
  if (value == "wall_seconds") return TimedBy::wall_clock;
  return value == "cpu_seconds" && limit == TimedBy::nothing ? TimedBy::cpu_clock : limit;
}

/// What one treatment's runs had, as far as the value depends on it.
struct Means {
  std::vector<double> shares;  ///< 1 for a run to which its share made no difference.
  std::vector<double> speeds;
  /// For each variant and replicate, the processors on which it ran.
  std::map<std::pair<std::size_t, std::size_t>, std::set<std::string>> processors;
};

std::vector<Means> means_given(const Observations& observations,
                               const std::vector<Sample>& treatments, const std::string& value) {
  const Study& study = observations.study();
  std::optional<std::map<std::size_t, std::size_t>> variants;
  std::vector<Means> all(treatments.size());
  for (std::size_t t = 0; t < treatments.size(); ++t) {
    for (const Observation* one : treatments[t]) {
      if (!one->is_ok()) continue;
      const TimedBy clock = clock_behind(observations, *one, value);
      const RunResult& result = *one->result;
      all[t].shares.push_back(clock == TimedBy::wall_clock
                                  ? cpu_share_of(study.setups[one->run.setup_index], result)
                                  : 1);
      if (clock == TimedBy::nothing) continue;
      if (!variants) variants = number_variants(study, treatments);
      if (result.machine_speed) all[t].speeds.push_back(*result.machine_speed);
      all[t].processors[{variants->at(one->run.case_index), one->run.replicate}].insert(
          observations.processor(*one));
    }
  }
  return all;
}

/// The treatments with the lowest and the highest mean, among those that have any such figure.
struct Extremes {
  std::size_t lowest = 0;
  std::size_t highest = 0;
  double low = unlimited;
  double high = 0;

  Extremes(const std::vector<Means>& all, std::vector<double> Means::*figures) {
    for (std::size_t t = 0; t < all.size(); ++t) {
      if ((all[t].*figures).empty()) continue;
      const double own = mean(all[t].*figures);
      if (own < low) std::tie(low, lowest) = std::pair(own, t);
      if (own > high) std::tie(high, highest) = std::pair(own, t);
    }
  }

  [[nodiscard]] double ratio() const { return low == unlimited ? 1 : high / std::max(low, 1e-9); }
};

std::string other_machines(const std::vector<Means>& all, const std::vector<std::string>& names) {
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> first_treatment;
  for (std::size_t t = 0; t < all.size(); ++t) {
    for (const auto& [match, own] : all[t].processors) {
      const std::size_t first = first_treatment.emplace(match, t).first->second;
      const std::set<std::string>& theirs = all[first].processors.at(match);
      if (own == theirs) continue;
      const auto list = [](const std::set<std::string>& cpus) {
        return join(std::vector(cpus.begin(), cpus.end()), " and ");
      };
      return fmt::format("On the same instance, {} ran on {}, and {} on {}.", names[first],
                         list(theirs), names[t], list(own));
    }
  }
  const Extremes speeds(all, &Means::speeds);
  if (speeds.ratio() <= largest_speed_ratio) return "";
  return fmt::format("The machine was {:.0f}% faster for {} than for {}.",
                     100 * (speeds.ratio() - 1), names[speeds.highest], names[speeds.lowest]);
}

/// Whether both runs went through the same improvements, and only one got a little further. A
/// trace's last point may have replaced others, so that one need not match.
bool differ_only_by_luck(const Observations& observations, const Observation& first,
                         const Observation& second) {
  if (!first.is_ok() || !second.is_ok()) return true;
  const auto work = [](const Observation& one) {
    return static_cast<double>(one.result->evaluations + one.result->cache_hits);
  };
  if (work(first) == 0 || std::max(work(first), work(second)) >
                              largest_chance_work_ratio * std::min(work(first), work(second)))
    return false;
  const std::vector<TracePoint> one = observations.trace(first);
  const std::vector<TracePoint> other = observations.trace(second);
  const std::size_t shared = std::min(one.size(), other.size()) - 1;
  return shared > 0 &&
         std::ranges::equal(std::span(one).first(shared), std::span(other).first(shared),
                            [](const TracePoint& a, const TracePoint& b) {
                              return a.evaluations == b.evaluations && a.cost == b.cost;
                            });
}

}  // namespace

std::string unequal_means(const Observations& observations, const std::vector<Sample>& treatments,
                          const std::vector<std::string>& names, const std::string& value) {
  const std::vector<Means> all = means_given(observations, treatments, value);
  if (const Extremes shares(all, &Means::shares); shares.high - shares.low > largest_share_gap) {
    return fmt::format(
        "The timed runs had unequal CPU time: {} had {:.0f}% of its cores on average, and {} had "
        "{:.0f}%.",
        names[shares.lowest], 100 * shares.low, names[shares.highest], 100 * shares.high);
  }
  return other_machines(all, names);
}

std::string unequal_machines(const Observations& observations,
                             const std::vector<Sample>& treatments,
                             const std::vector<std::string>& names) {
  return other_machines(means_given(observations, treatments, "cpu_seconds"), names);
}

std::string doubt_about_sign(const Observations& observations,
                             const std::vector<Sample>& treatments, const std::string& value,
                             const Difference& difference) {
  if (difference.test.p >= significance) return "";
  const std::vector<Means> all = means_given(observations, treatments, value);
  if (std::ranges::any_of(all, [](const Means& one) { return one.processors.empty(); })) return "";
  if (is_time(value)) {
    const double imbalance =
        100 * (Extremes(all, &Means::speeds).ratio() * Extremes(all, &Means::shares).ratio() - 1);
    // Twice, since the calibration is not the same work as the runs.
    if (std::abs(difference.effect) > 2 * imbalance) return "";
    return fmt::format(
        "The machine's speed or share differed by {:.1f}% between them, which could explain the "
        "difference.",
        imbalance);
  }
  const auto is_luck = [&](const Observation* first, const Observation* second) {
    return differ_only_by_luck(observations, *first, *second);
  };
  if (treatments.size() != 2 || !std::ranges::equal(treatments[0], treatments[1], is_luck))
    return "";
  return "Their traces show one and the same search, which the machine took a little further on "
         "one side.";
}

std::string no_verdict_text(const std::string& unfairness, const std::string& doubt) {
  if (unfairness.empty()) return doubt.empty() ? "" : "No verdict. " + doubt;
  return "No verdict. " + unfairness +
         " Remove the runs with 'clrip forget', and do both sides together.";
}

}  // namespace clrip
