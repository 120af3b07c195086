#include "analysis/inference/design.hpp"

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {

std::string Factor::name() const {
  return join(keys, " / ");
}

std::vector<Factor> factors_of(const Observations& observations, const Sample& sample) {
  const Study& study = observations.study();
  std::vector<Factor> factors;
  std::vector<std::size_t> counts;
  for (const std::string& axis : study.axes) {
    if (axis == "instance" || axis == "algorithm" || axis == "instance_seed") continue;
    const std::vector<Group> groups = observations.group(sample, {&axis, 1});
    const auto has_level = [](const Group& group) { return !group.levels.front().empty(); };
    if (std::ranges::count_if(groups, has_level) < 2) continue;
    const bool is_of_instances = std::ranges::any_of(
        study.families, [&](const Levels& family) { return family.contains(axis); });
    std::size_t twin = 0;
    while (twin < factors.size() &&
           (counts[twin] != groups.size() ||
            observations.group(sample, std::vector{factors[twin].keys.front(), axis}).size() !=
                groups.size())) {
      ++twin;
    }
    if (twin == factors.size()) {
      factors.push_back({{}, is_of_instances});
      counts.push_back(groups.size());
    }
    factors[twin].keys.push_back(axis);
  }
  return factors;
}

std::vector<std::string> keys_of(const std::vector<Factor>& factors) {
  std::vector<std::string> keys;
  keys.reserve(factors.size());
  for (const Factor& factor : factors) keys.push_back(factor.keys.front());
  return keys;
}

bool is_full_factorial(const Observations& observations, const Sample& sample,
                       const std::vector<Factor>& factors) {
  double combinations = 1;
  for (const Factor& factor : factors)
    combinations *= static_cast<double>(observations.group(sample, factor.keys).size());
  return combinations == static_cast<double>(observations.group(sample, keys_of(factors)).size());
}

std::vector<Group> by_setup(const Observations& observations, const Sample& sample) {
  const Study& study = observations.study();
  std::vector<std::string> keys;
  std::ranges::copy_if(study.axes, std::back_inserter(keys), [&](const std::string& axis) {
    return axis == "algorithm" || std::ranges::any_of(study.setups, [&](const Setup& setup) {
             return setup.parameters.contains(axis);
           });
  });
  if (keys.empty()) keys = {"algorithm"};
  std::vector<Group> groups = observations.group(sample, keys);
  for (Group& group : groups) group.levels = {describe_levels(keys, group.levels)};
  return groups;
}

std::vector<Group> by_algorithm(const Observations& observations, const Sample& sample) {
  return observations.group(sample, std::vector<std::string>{"algorithm"});
}

std::string describe_levels(const std::vector<std::string>& keys,
                            const std::vector<std::string>& levels) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!levels[i].empty())
      parts.push_back(keys[i] == "algorithm" ? levels[i] : keys[i] + '=' + levels[i]);
  }
  return join(parts, ", ");
}

std::string describe_levels(const Levels& levels) {
  std::vector<std::string> keys;
  std::vector<std::string> values;
  for (const auto& [key, value] : levels) {
    keys.push_back(key);
    values.push_back(value);
  }
  return describe_levels(keys, values);
}

}  // namespace clrip
