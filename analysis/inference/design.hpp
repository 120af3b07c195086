#pragma once

#include <string>
#include <vector>

#include "analysis/observations.hpp"

namespace clrip {

/// Settings that vary together, as Table 6's three do, are one factor.
struct Factor {
  std::vector<std::string> keys;
  bool is_of_instances = false;

  [[nodiscard]] bool is_size() const {
    return keys.front() == "depots" || keys.front() == "retailers";
  }
  [[nodiscard]] std::string name() const;
};

/// The axes that vary among the runs that have them, apart from the instance and the algorithm.
std::vector<Factor> factors_of(const Observations& observations, const Sample& sample);

std::vector<std::string> keys_of(const std::vector<Factor>& factors);

/// Whether every combination of the factors' levels is there.
bool is_full_factorial(const Observations& observations, const Sample& sample,
                       const std::vector<Factor>& factors);

/// For each key of the groups, the number of each group's level.
std::vector<std::vector<std::size_t>> number_levels(const std::vector<Group>& cells);

/// The axes that tell setups apart.
std::vector<std::string> setup_keys(const Study& study);

/// The runs of each algorithm with each set of parameters. A group's one level is its name.
std::vector<Group> by_setup(const Observations& observations, const Sample& sample);
std::vector<Group> by_algorithm(const Observations& observations, const Sample& sample);

/// "key=value, ...", with an algorithm by its label alone.
std::string describe_levels(const std::vector<std::string>& keys,
                            const std::vector<std::string>& levels);
std::string describe_levels(const Levels& levels);

/// The same for a sentence: "5 depots and budget=2000".
std::string levels_in_words(const std::vector<std::string>& keys,
                            const std::vector<std::string>& levels);

/// What a sentence calls a measure, such as "CPU time" for cpu_seconds.
std::string measure_in_words(const std::string& value);

/// The titles of axes: of a measure, such as "CPU time, s"; of a plain difference in one; and of
/// the levels of some keys, such as "number of depots / time limit, s".
std::string measure_with_unit(const std::string& value);
std::string difference_with_unit(const std::string& value);
std::string keys_with_units(const std::vector<std::string>& keys);

}  // namespace clrip
