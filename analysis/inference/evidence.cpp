#include "analysis/inference/evidence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/inference/design.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Kind = Assertion::Kind;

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
        add_pair(having(stratum.members, assertion_.subject),
                 having(stratum.members, assertion_.rival));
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
  [[nodiscard]] Side having(Sample sample, const Levels& levels) const {
    std::erase_if(sample, [&](const Observation* one) {
      return std::ranges::any_of(levels, [&](const auto& level) {
        return observations_.study().level(one->run, level.first) != level.second;
      });
    });
    return {describe_levels(levels), std::move(sample)};
  }

  [[nodiscard]] std::vector<Group> levels_along(const Sample& sample,
                                                const std::vector<std::string>& keys) const {
    std::vector<Group> groups = observations_.group(sample, keys);
    std::erase_if(groups, [](const Group& group) { return join(group.levels, "").empty(); });
    return groups;
  }

  void add(const std::string& subject, const Side& first, const Side& second, bool is_step) {
    evidence_.push_back({&assertion_, subject + place_key_, place_, is_step,
                         compare(observations_, first, second, assertion_.value),
                         at_equal_time(observations_, first, second, assertion_.value)});
  }

  void add_pair(const Side& subject, const Side& rival) {
    add(fmt::format("{} of {} against {}", assertion_.value, subject.name, rival.name), subject,
        rival, false);
  }

  void add_rivals(const Sample& sample) {
    std::vector<std::string> keys;
    for (const auto& level : assertion_.subject) keys.push_back(level.first);
    const Side subject = having(sample, assertion_.subject);
    for (const Group& rival : levels_along(sample, keys)) {
      const std::string name = describe_levels(keys, rival.levels);
      if (name != subject.name) add_pair(subject, {name, rival.members});
    }
  }

  void add_trend(const Sample& sample) {
    const std::vector<Group> steps = levels_along(sample, {assertion_.axis});
    if (steps.size() < 2) return;
    const auto side_of = [&](const Group& step) {
      return Side{levels_in_words({assertion_.axis}, step.levels), step.members};
    };
    add(fmt::format("trend of {} as {} goes from {} to {}", assertion_.value, assertion_.axis,
                    steps.front().levels[0], steps.back().levels[0]),
        side_of(steps.back()), side_of(steps.front()), false);
    for (std::size_t i = 1; steps.size() > 2 && i < steps.size(); ++i) {
      add(fmt::format("{} of {}={} against {}", assertion_.value, assertion_.axis,
                      steps[i].levels[0], steps[i - 1].levels[0]),
          side_of(steps[i]), side_of(steps[i - 1]), true);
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

Interval Evidence::gains() const {
  const auto [low, high] = comparison.difference.interval.value_or(Interval());
  return {std::min(as_gain(low), as_gain(high)), std::max(as_gain(low), as_gain(high))};
}

std::vector<Evidence> collect_evidence(const Observations& observations, const Assertion& assertion,
                                       Sample sample) {
  return Collector(observations, assertion).collect(std::move(sample));
}

}  // namespace clrip
