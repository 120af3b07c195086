#include "analysis/inference/evidence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/design.hpp"
#include "analysis/inference/fairness.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Kind = Assertion::Kind;

Difference difference_in(const Evidence& one) {
  const bool is_trend = one.assertion->is_trend() && !one.is_step;
  return is_trend ? trend(one.pairing) : compare(one.pairing, 0, 1);
}

class Collector {
 public:
  Collector(const Observations& observations, const Assertion& assertion)
      : observations_(observations), assertion_(assertion) {}

  std::vector<Evidence> collect(Sample sample) && {
    std::erase_if(sample, [&](const Observation* one) {
      return std::ranges::any_of(assertion_.where, [&](const auto& condition) {
        const std::string level = observations_.study().level(one->run, condition.first);
        return !level.empty() && std::ranges::count(condition.second, level) == 0;
      });
    });
    for (const Group& stratum : observations_.strata(sample, assertion_.at_every)) {
      if (!assertion_.at_every.empty()) {
        place_key_ = " at " + describe_levels(assertion_.at_every, stratum.levels);
        place_ = " with " + levels_in_words(assertion_.at_every, stratum.levels);
      }
      if (assertion_.kind == Kind::better) {
        add_pair(describe_levels(assertion_.subject), having(stratum.members, assertion_.subject),
                 describe_levels(assertion_.rival), having(stratum.members, assertion_.rival));
      } else if (assertion_.kind == Kind::best) {
        add_rivals(stratum.members);
      } else {
        add_trend(stratum.members);
      }
    }
    if (evidence_.empty()) evidence_.push_back({&assertion_, "no runs to compare"});
    return std::move(evidence_);
  }

 private:
  /// Unlike a filter, a subject must have the settings that name it.
  [[nodiscard]] Sample having(Sample sample, const Levels& levels) const {
    std::erase_if(sample, [&](const Observation* one) {
      return std::ranges::any_of(levels, [&](const auto& level) {
        return observations_.study().level(one->run, level.first) != level.second;
      });
    });
    return sample;
  }

  [[nodiscard]] std::vector<Group> levels_along(const Sample& sample,
                                                const std::vector<std::string>& keys) const {
    std::vector<Group> groups = observations_.group(sample, keys);
    std::erase_if(groups, [](const Group& group) { return join(group.levels, "").empty(); });
    return groups;
  }

  void add(const std::string& subject, std::vector<std::string> names,
           const std::vector<Sample>& treatments, bool is_step) {
    Evidence one{&assertion_,      subject + place_key_,
                 std::move(names), place_,
                 is_step,          pair_up(observations_, treatments, assertion_.value)};
    one.difference = difference_in(one);
    one.equal_time = at_equal_time(observations_, treatments, one.treatments, assertion_.value);
    one.unfairness = unequal_means(observations_, treatments, one.treatments, assertion_.value);
    one.doubt_about_sign =
        doubt_about_sign(observations_, treatments, assertion_.value, one.difference);
    evidence_.push_back(std::move(one));
  }

  void add_pair(const std::string& name, const Sample& runs, const std::string& rival,
                const Sample& rival_runs) {
    add(fmt::format("{} of {} against {}", assertion_.value, name, rival), {name, rival},
        {runs, rival_runs}, false);
  }

  void add_rivals(const Sample& sample) {
    std::vector<std::string> keys;
    for (const auto& level : assertion_.subject) keys.push_back(level.first);
    const std::string name = describe_levels(assertion_.subject);
    for (const Group& rival : levels_along(sample, keys)) {
      const std::string rival_name = describe_levels(keys, rival.levels);
      if (rival_name != name)
        add_pair(name, having(sample, assertion_.subject), rival_name, rival.members);
    }
  }

  void add_trend(const Sample& sample) {
    const std::vector<Group> steps = levels_along(sample, {assertion_.axis});
    if (steps.size() < 2) return;
    std::vector<std::string> names;
    names.reserve(steps.size());
    for (const Group& step : steps)
      names.push_back(levels_in_words({assertion_.axis}, step.levels));
    add(fmt::format("trend of {} as {} goes from {} to {}", assertion_.value, assertion_.axis,
                    steps.front().levels[0], steps.back().levels[0]),
        names, members_of(steps), false);
    for (std::size_t i = 1; steps.size() > 2 && i < steps.size(); ++i) {
      add(fmt::format("{} of {}={} against {}", assertion_.value, assertion_.axis,
                      steps[i].levels[0], steps[i - 1].levels[0]),
          {names[i], names[i - 1]}, {steps[i].members, steps[i - 1].members}, true);
    }
  }

  const Observations& observations_;
  const Assertion& assertion_;
  std::vector<Evidence> evidence_;
  std::string place_key_;
  std::string place_;
};

}  // namespace

double Evidence::as_gain(double value) const {
  return assertion->kind == Kind::rises ? value : -value;
}

Interval Evidence::as_gain(Interval interval) const {
  return {std::min(as_gain(interval.low), as_gain(interval.high)),
          std::max(as_gain(interval.low), as_gain(interval.high))};
}

Evidence Evidence::cut_short() const {
  Evidence cut = *this;
  if (!equal_time) return cut;
  cut.pairing = equal_time->pairing;
  cut.unfairness = equal_time->unfairness;
  cut.difference = difference_in(cut);
  return cut;
}

std::vector<Evidence> collect_evidence(const Observations& observations, const Assertion& assertion,
                                       Sample sample) {
  return Collector(observations, assertion).collect(std::move(sample));
}

}  // namespace clrip
