#include "analysis/inference/fairness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"
#include "experiments/timing.hpp"

namespace clrip {
namespace {

/// The treatments' mean shares may differ by this much, and their machines' speeds by this factor.
/// One machine's calibration varies by some per cent from day to day.
constexpr double largest_share_gap = 0.05;
constexpr double largest_speed_ratio = 1.2;
/// On a shared host, the same run can take nearly twice as long a minute later, while the
/// calibration shows no change. Runs of one command are mixed, so that averages out; between
/// commands it does not.
constexpr double unseen_speed_ratio = 2;

bool is_time(const std::string& value) {
  return value == "wall_seconds" || value == "cpu_seconds" || value == "primal_integral";
}

/// The clock that this value of a finished run depends on.
TimedBy clock_behind(const Observations& observations, const Observation& one,
                     const std::string& value) {
  if (value == "reference") return TimedBy::nothing;
  const TimedBy limit = timed_by(observations.study(), one.run, *one.result);
  if (value == "wall_seconds") return TimedBy::wall_clock;
  return is_time(value) && limit == TimedBy::nothing ? TimedBy::cpu_clock : limit;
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

/// Each command measures the speed once, so equal speeds mean the same command. The treatments
/// count as apart if less than half of their runs can be matched up by that.
bool ran_apart(const std::vector<Means>& all) {
  const auto shares_by_command = [](const Means& one) {
    std::map<double, double> shares;
    for (const double speed : one.speeds)
      shares[speed] += 1 / static_cast<double>(one.speeds.size());
    if (shares.empty()) shares[0] = 1;  // From before speeds were stored.
    return shares;
  };
  std::map<double, double> first = shares_by_command(all.front());
  return std::ranges::any_of(all, [&](const Means& other) {
    double together = 0;
    for (const auto& [speed, share] : shares_by_command(other))
      together += std::min(share, first[speed]);
    return together < 0.5;
  });
}

/// By how many per cent a treatment's costs would rise on a machine that much slower, going by
/// their traces. It is the most over the treatments, and 0 where no trace goes back that far.
double cost_of_a_slower_machine(const Observations& observations,
                                const std::vector<Sample>& treatments) {
  double most = 0;
  for (const Sample& runs : treatments) {
    std::vector<double> rises;
    for (const Observation* one : runs) {
      if (!one->is_ok() ||
          timed_by(observations.study(), one->run, *one->result) == TimedBy::nothing)
        continue;
      const std::optional<double> earlier =
          observations.cost_after(*one, one->result->cpu_seconds / unseen_speed_ratio);
      if (earlier) rises.push_back(change(one->result->cost, *earlier, one->result->cost, true));
    }
    if (!rises.empty()) most = std::max(most, mean(rises));
  }
  return most;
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
                             double effect) {
  const std::vector<Means> all = means_given(observations, treatments, value);
  if (std::ranges::any_of(all, [](const Means& one) { return one.processors.empty(); })) return "";
  const double size = std::abs(effect);
  if (ran_apart(all)) {
    const double ratio = 1 + effect / 100;
    // The traces tell only of the cost, which a gap follows closely. Any other value could be
    // anything.
    const bool is_beyond = is_time(value)
                               ? std::max(ratio, 1 / ratio) > unseen_speed_ratio
                               : (value == "cost" || value == "gap") &&
                                     size > cost_of_a_slower_machine(observations, treatments);
    if (!is_beyond)
      return "They were run by separate commands, and a change in the machine's speed between "
             "those could explain the difference.";
  }
  const double imbalance = 100 * (Extremes(all, &Means::shares).ratio() - 1);
  if (value != "wall_seconds" || size > 2 * imbalance) return "";
  return fmt::format(
      "Their shares of a core differed by {:.1f}%, which could explain the difference.", imbalance);
}

std::string no_verdict_text(const std::string& reason) {
  return "No verdict. " + reason +
         " Remove the runs with 'clrip forget', and do both sides together.";
}

}  // namespace clrip
