#include "analysis/inference/design.hpp"

#include <algorithm>
#include <map>

#include "engine/support/text.hpp"
#include "experiments/metrics.hpp"
#include "experiments/run_fields.hpp"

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

std::vector<std::string> setup_keys(const Study& study) {
  std::vector<std::string> keys;
  std::ranges::copy_if(study.axes, std::back_inserter(keys), [&](const std::string& axis) {
    return axis == "algorithm" || std::ranges::any_of(study.setups, [&](const Setup& setup) {
             return setup.parameters.contains(axis);
           });
  });
  if (keys.empty()) keys = {"algorithm"};
  return keys;
}

std::vector<Group> by_setup(const Observations& observations, const Sample& sample) {
  const std::vector<std::string> keys = setup_keys(observations.study());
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

std::vector<std::vector<std::size_t>> number_levels(const std::vector<Group>& cells) {
  std::vector<std::vector<std::size_t>> factors(cells.front().levels.size());
  for (std::size_t f = 0; f < factors.size(); ++f) {
    std::map<std::string, std::size_t> numbers;
    for (const Group& cell : cells)
      factors[f].push_back(numbers.emplace(cell.levels[f], numbers.size()).first->second);
  }
  return factors;
}

std::string levels_in_words(const std::vector<std::string>& keys,
                            const std::vector<std::string>& levels) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (levels[i].empty()) continue;
    if (keys[i] == "depots" || keys[i] == "retailers") {
      parts.push_back(levels[i] + ' ' +
                      keys[i].substr(0, keys[i].size() - (levels[i] == "1" ? 1 : 0)));
    } else {
      parts.push_back(describe_levels({keys[i]}, {levels[i]}));
    }
  }
  return listed(parts);
}

std::string measure_in_words(const std::string& value) {
  if (figure_named_by(value)) return value;
  if (value == "cpu_seconds") return "CPU time";
  if (value == "reference") return "reference cost";
  if (value == "wall_seconds") return "wall time";
  if (value == "peak_memory_mb") return "peak memory";
  if (value.starts_with("cost_")) return value.substr(value.find('_') + 1) + " cost";
  const Unit unit = unit_of(value);
  const bool is_count = unit == Unit::count || (unit == Unit::work && value != "machine_speed");
  return (is_count ? "number of " : "") + replace_all(value, "_", " ");
}

std::string measure_with_unit(const std::string& value) {
  const Unit unit = unit_of(value);
  return measure_in_words(value) + (unit == Unit::seconds     ? ", s"
                                    : unit == Unit::megabytes ? ", MB"
                                    : unit == Unit::per_cent  ? ", %"
                                    : unit == Unit::share     ? ", from 0 to 1"
                                                              : "");
}

std::string difference_with_unit(const std::string& value) {
  if (unit_of(value) == Unit::per_cent) return measure_in_words(value) + ", percentage points";
  return unit_of(value) == Unit::share ? measure_in_words(value) : measure_with_unit(value);
}

std::string keys_with_units(const std::vector<std::string>& keys) {
  std::vector<std::string> titles;
  for (const std::string& key : keys) {
    const bool is_size = key == "depots" || key == "retailers";
    titles.push_back((is_size ? "number of " : "") + replace_all(key, "_", " ") +
                     (key.ends_with("time_limit") ? ", s" : ""));
  }
  return join(titles, " / ");
}

}  // namespace clrip
