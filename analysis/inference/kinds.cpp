#include "analysis/inference/kinds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/inference/decision.hpp"
#include "analysis/shared_instances.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "experiments/features.hpp"

namespace clrip {
namespace {

/// The chance of a false find. The user chose the axes, so they get more of it than the features.
constexpr double risk_for_axes = 0.02;
constexpr double risk_for_features = 0.01;
constexpr std::size_t most_kinds = 5;
constexpr std::size_t most_levels_compared = 5;
constexpr std::size_t most_gains_told = 3;

/// Some of the runs, with a name.
using Parts = std::vector<Side>;

/// A way to divide the instances into kinds.
struct Division {
  std::string subject;
  Parts kinds;
};

/// Two levels of one parameter, or two algorithms, on two kinds of instance.
struct Contrast {
  const Division* division;
  std::size_t factor;
  std::array<std::string, 2> levels;
  std::array<std::size_t, 2> kinds;
  std::array<Difference, 2> gains;
  std::array<std::vector<std::string>, 2> origins;  ///< Of each gain's blocks.
};

/// `value` gives each case a number. The lower kind takes the median, unless that is the highest.
std::optional<Division> at_median(const Sample& runs, const std::string& subject,
                                  const std::function<double(const PlannedRun&)>& value) {
  std::vector<double> values;
  for (const Sample& of_case : Observations::by_case(runs))
    values.push_back(value(of_case.front()->run));
  std::ranges::sort(values);
  const auto highest = std::ranges::lower_bound(values, values.back());
  if (highest == values.begin()) return std::nullopt;
  const double cut = std::min(values[(values.size() - 1) / 2], highest[-1]);
  Division division{subject,
                    {{fmt::format("{} up to {}", subject, cut), {}},
                     {fmt::format("{} above {}", subject, cut), {}}}};
  for (const Observation* one : runs)
    division.kinds[value(one->run) <= cut ? 0 : 1].runs.push_back(one);
  return division;
}

std::vector<Division> by_axes(const Observations& observations, const Sample& runs) {
  std::vector<Division> divisions;
  for (const Factor& factor : factors_of(observations, runs)) {
    if (!factor.is_of_instances) continue;
    Division division{(factor.is_size() ? "the number of " : "") + factor.name(), {}};
    bool is_numeric = true;
    for (Group& group : observations.group(runs, factor.keys)) {
      is_numeric = is_numeric && parse_number(group.levels.front());
      if (!group.levels.front().empty())
        division.kinds.push_back(
            {levels_in_words(factor.keys, group.levels), std::move(group.members)});
    }
    const std::string& key = factor.keys.front();
    const auto level = [&](const PlannedRun& run) {
      return parse_number(observations.study().level(run, key)).value_or(0);
    };
    if (division.kinds.size() <= most_kinds) {
      divisions.push_back(std::move(division));
    } else if (auto halves = is_numeric ? at_median(runs, key, level) : std::nullopt) {
      divisions.push_back(std::move(*halves));
    }
  }
  return divisions;
}

std::vector<Division> by_features(const Study& study, const Sample& runs) {
  std::vector<Division> divisions;
  for (std::size_t f = 0; f < study.cases.front().features.size(); ++f) {
    const std::string name(instance_features.at(f).name);
    const auto feature = [&](const PlannedRun& run) {
      return study.cases[run.case_index].features[f];
    };
    if (std::ranges::count(study.axes, name) > 0) continue;
    if (auto halves = at_median(runs, name, feature)) divisions.push_back(std::move(*halves));
  }
  return divisions;
}

/// The runs under each level of each parameter that varies, and under each algorithm.
std::vector<Parts> choices_in(const Observations& observations, const Sample& runs) {
  std::vector<Factor> factors = factors_of(observations, runs);
  std::erase_if(factors, [](const Factor& factor) { return factor.is_of_instances; });
  factors.push_back({{"algorithm"}});
  std::vector<Parts> choices;
  for (const Factor& factor : factors) {
    std::vector<Group> groups = observations.group(runs, factor.keys);
    std::erase_if(groups, [](const Group& group) { return group.levels.front().empty(); });
    const std::size_t count = std::min(groups.size(), most_levels_compared);
    if (count < 2) continue;
    Parts& levels = choices.emplace_back();
    for (std::size_t i = 0; i < count; ++i) {
      const Group& group = groups[i * (groups.size() - 1) / (count - 1)];
      levels.push_back({describe_levels(factor.keys, group.levels), group.members});
    }
  }
  return choices;
}

void add_contrasts(const Observations& observations, const Division& division, std::size_t factor,
                   const Parts& levels, std::vector<Contrast>& contrasts) {
  std::vector<Pairing> pairings;
  std::vector<std::vector<std::string>> origins;
  for (const Side& kind : division.kinds) {
    std::vector<Sample> treatments;
    for (const Side& level : levels) treatments.push_back(common_runs(level.runs, kind.runs));
    origins.emplace_back();
    for (const std::size_t index :
         pairings.emplace_back(pair_up(observations, treatments, "cost")).first_cases)
      origins.back().push_back(observations.study().origin_of(index));
  }
  const auto can_test = [&](std::size_t kind) {
    return pairings[kind].logarithms.size() >= fewest_pairs && !pairings[kind].is_one_instance;
  };
  for (std::size_t second = 1; second < pairings.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (!can_test(first) || !can_test(second)) continue;
      for (std::size_t b = 1; b < levels.size(); ++b) {
        for (std::size_t a = 0; a < b; ++a) {
          contrasts.push_back(
              {&division,
               factor,
               {levels[b].name, levels[a].name},
               {first, second},
               {Difference(pairings[first], b, a), Difference(pairings[second], b, a)},
               {origins[first], origins[second]}});
        }
      }
    }
  }
}

/// The least that the two gains differ by at this risk, in per cent; at most 0 if they may be
/// equal.
double least_change(const Contrast& contrast, double risk) {
  const auto& [first, second] = contrast.gains;
  // Kinds such as sizes have the same networks, and are compared network by network.
  Difference within = first;
  within.by_block.clear();
  std::map<std::string, double> of_second;
  for (std::size_t i = 0; i < second.pairs(); ++i)
    of_second[contrast.origins[1][i]] = second.by_block[i];
  for (std::size_t i = 0; i < first.pairs(); ++i) {
    if (const auto found = of_second.find(contrast.origins[0][i]); found != of_second.end())
      within.by_block.push_back(first.by_block[i] - found->second);
  }
  if (2 * within.pairs() > std::min(first.pairs(), second.pairs())) {
    const Interval change = within.interval_at(risk).value_or(Interval());
    return 100 * std::max(change.low, -change.high);
  }
  const bool is_first_lower = first.effect < second.effect;
  const Difference& lower = is_first_lower ? first : second;
  const Difference& higher = is_first_lower ? second : first;
  const std::optional<Interval> below = lower.interval_at(risk);
  const std::optional<Interval> above = higher.interval_at(risk);
  if (!below || !above) return 0;
  const double low = mean(lower.by_block);
  const double high = mean(higher.by_block);
  return 100 * (high - low - std::hypot(below->high - low, high - above->low));
}

/// Those that hold after allowing for all that were tried, the largest first.
std::vector<Contrast> real_contrasts(const Observations& observations,
                                     const std::vector<Division>& divisions,
                                     const std::vector<Parts>& choices, double risk) {
  std::vector<Contrast> contrasts;
  for (const Division& division : divisions) {
    for (std::size_t factor = 0; factor < choices.size(); ++factor)
      add_contrasts(observations, division, factor, choices[factor], contrasts);
  }
  const double each = risk / static_cast<double>(contrasts.size());
  std::erase_if(contrasts,
                [&](const Contrast& one) { return least_change(one, each) <= negligible_cost; });
  sort_falling(contrasts, [&](const Contrast& one) { return least_change(one, each); });
  return contrasts;
}

/// It names the level first that is cheaper where the two differ most.
std::string gain_text(Contrast contrast) {
  auto& [first, second] = contrast.gains;
  if (mean(first.by_block) + mean(second.by_block) > 0) {
    std::swap(contrast.levels[0], contrast.levels[1]);
    for (Difference& gain : contrast.gains) gain.effect = gain.as_shown(-mean(gain.by_block));
  }
  const Parts& kinds = contrast.division->kinds;
  return fmt::format("Against {}, {} costs {} with {}, and {} with {}.", contrast.levels[1],
                     contrast.levels[0], first.effect_text(), kinds[contrast.kinds[0]].name,
                     second.effect_text(), kinds[contrast.kinds[1]].name);
}

/// The overall leader stays, unless a kind's own runs rule it out.
std::string choice_text(const Observations& observations, const Side& kind, const Place& overall) {
  const Ranking ranking = rank_settings(observations, kind.runs);
  const auto own = std::ranges::find(ranking.places, overall.setup, &Place::setup);
  if (own == ranking.places.end()) return "";
  if (own == ranking.places.begin())
    return fmt::format(" With {}, use {}.", kind.name, overall.side.name);
  const std::string extra = own->comparison.difference.effect_text();
  if (own->is_ruled_out()) {
    return fmt::format(" With {}, use {}: the overall leader costs {} there.", kind.name,
                       ranking.leader().side.name, extra);
  }
  return fmt::format(" With {}, use {}: it costs {} against {} there, which is not significant.",
                     kind.name, overall.side.name, extra, ranking.leader().side.name);
}

}  // namespace

std::string finding_on_kinds(const Observations& all, const Ranking& ranking) {
  const Observations& observations = all.common();
  std::set<std::size_t> contenders;
  for (const Place& place : ranking.contenders()) {
    if (!place.comparison.unfairness.empty()) return "";
    contenders.insert(place.setup);
  }
  Sample runs = observations.compared();
  std::erase_if(runs,
                [&](const Observation* one) { return !contenders.contains(one->run.setup_index); });
  const std::vector<Parts> choices = choices_in(observations, runs);
  std::vector<Division> divisions = by_axes(observations, runs);
  std::vector<Contrast> found = real_contrasts(observations, divisions, choices, risk_for_axes);
  if (found.empty()) {
    divisions = by_features(observations.study(), runs);
    found = real_contrasts(observations, divisions, choices, risk_for_features);
  }
  if (found.empty()) return "";
  const Division& division = *found.front().division;
  std::string text = "The gain depends on " + division.subject + '.';
  std::set<std::size_t> told;
  for (const Contrast& one : found) {
    if (one.division == &division && told.size() < most_gains_told &&
        told.insert(one.factor).second)
      text += ' ' + gain_text(one);
  }
  std::string choices_by_kind;
  bool is_one_choice = true;
  for (const Side& kind : division.kinds) {
    const std::string own = choice_text(observations, kind, ranking.leader());
    is_one_choice = is_one_choice && own.ends_with(", use " + ranking.leader().side.name + '.');
    choices_by_kind += own;
  }
  if (!is_one_choice) return text + choices_by_kind;
  return fmt::format("{} Use {} for {}.", text, ranking.leader().side.name,
                     division.kinds.size() == 2 ? "both" : "all");
}

}  // namespace clrip
