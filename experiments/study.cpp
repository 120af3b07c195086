#include "experiments/study.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/files/documents/yaml.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/support/text.hpp"
#include "experiments/distributions.hpp"
#include "experiments/run_fields.hpp"
#include "generators/generator.hpp"

namespace clrip {
namespace {

const std::string* find_level(const Levels& levels, const std::string& key) {
  const auto found = levels.find(key);
  return found == levels.end() ? nullptr : &found->second;
}

std::string identity_of(const Setup& setup) {
  std::string identity = setup.algorithm + '\0' + setup.revision;
  for (const auto& [key, value] : setup.parameters) {
    if (!setup.unstated.contains(key))
      identity.append(1, '\0').append(key).append(1, '\0').append(value);
    if (setup.literals.contains(key)) identity.append(1, '\0').append(setup.literal(key));
  }
  return Digest::of(identity).hex();
}

/// Stored runs are found by this, so it must never change.
Digest key_of(const std::string& instance, const std::string& setup, std::uint64_t seed) {
  return Digest::of(fmt::format("{} {} {}", instance, setup, seed));
}

}  // namespace

bool same_level(const std::string& first, const std::string& second) {
  if (first == second) return true;
  const std::optional<double> number = parse_number(first);
  return number && number == parse_number(second);
}

bool is_reserved_name(const std::string& name) {
  // The columns that the export adds to a run's fields.
  const std::vector<std::string> columns = split(
      "study instance instance_seed algorithm label parameters replicate seed reference gap run "
      "current revision version commit compiler cpu threads",
      ' ');
  const auto is_first_key = [&](const SettingSpec& key) {
    return key.name == name && !key.is_later_addition;
  };
  return std::ranges::count(columns, name) > 0 ||
         std::ranges::any_of(
             run_fields(),
             [&](const RunField& field) { return field.name == name && field.format == 1; }) ||
         std::ranges::any_of(model_settings(), is_first_key) ||
         std::ranges::any_of(generator_settings(), is_first_key);
}

const std::string& Setup::literal(const std::string& key) const {
  return (literals.contains(key) ? literals : parameters).at(key);
}

std::string Setup::parameter_text() const {
  std::vector<std::string> pairs;
  for (const auto& [key, value] : parameters) {
    if (!unstated.contains(key)) pairs.push_back(fmt::format("{}={}", key, literal(key)));
  }
  return join(pairs, " ");
}

std::size_t Study::turns_at_first_look() const {
  constexpr std::size_t usual = 8;
  return std::min(most_turns, least_turns == 0 ? usual : std::max(least_turns, fewest_pairs));
}

std::vector<PlannedRun> Study::runs() const {
  std::vector<std::string> identities(setups.size());
  std::ranges::transform(setups, identities.begin(), identity_of);
  std::vector<PlannedRun> planned;
  for (std::size_t c = 0; c < cases.size(); ++c) {
    const std::string instance = cases[c].instance.hex();
    for (std::size_t s = 0; s < setups.size(); ++s) {
      if (setups[s].is_reference && cases[c].is_further) continue;
      if (setups[s].excluded_families.contains(cases[c].family)) continue;
      if (cases[c].turn >= setups[s].reach) continue;
      const bool runs_once = setups[s].is_reference || cases[c].is_further;
      for (std::size_t r = 1; r <= (runs_once ? 1 : replicates); ++r) {
        if (!setups[s].only.empty() && std::ranges::count(setups[s].only, std::pair(c, r)) == 0)
          continue;
        const std::uint64_t seed = cases[c].first_seed + r - 1;
        planned.push_back({c, s, r, seed, key_of(instance, identities[s], seed)});
      }
    }
  }
  return planned;
}

PlannedRun Study::run_at(std::size_t case_index, std::size_t setup_index,
                         std::size_t replicate) const {
  const std::uint64_t seed = cases[case_index].first_seed + replicate - 1;
  return {case_index, setup_index, replicate, seed,
          key_of(cases[case_index].instance.hex(), identity_of(setups[setup_index]), seed)};
}

std::string Study::origin_of(std::size_t case_index) const {
  const std::string* seed = case_level(case_index, "instance_seed");
  const Case& one = cases[case_index];
  if (seed != nullptr) return fmt::format("{} {}", *seed, one.sample);
  return "file " + (one.network.empty() ? one.name : one.network);
}

bool Study::has_reference(std::size_t case_index) const {
  const Case& one = cases[case_index];
  return one.best_known || (!one.is_further && std::ranges::any_of(setups, &Setup::is_reference));
}

bool Study::is_race() const {
  return std::ranges::any_of(setups, [](const Setup& setup) { return !setup.only.empty(); });
}

bool Study::has_references() const {
  return std::ranges::any_of(setups, &Setup::is_reference) ||
         std::ranges::any_of(cases, [](const Case& one) { return one.best_known.has_value(); });
}

const std::string* Study::case_level(std::size_t index, const std::string& key) const {
  return key == "instance" ? &cases[index].name : find_level(families[cases[index].family], key);
}

const std::string* Study::setup_level(std::size_t index, const std::string& key) const {
  if (key == "algorithm") return &setups[index].label;
  const std::string* common = find_level(setups[index].common_spellings, key);
  return common != nullptr ? common : find_level(setups[index].parameters, key);
}

std::string Study::level(const PlannedRun& run, const std::string& key) const {
  const std::string* found = setup_level(run.setup_index, key);
  if (found == nullptr) found = case_level(run.case_index, key);
  return found == nullptr ? "" : *found;
}

std::string Study::entry_text(std::size_t setup_index, const Levels& changes) const {
  const Setup& setup = setups[setup_index];
  const EntryFacts facts = entries.empty() ? EntryFacts() : entries[setup.entry];
  std::vector<std::string> pairs = {"name: " + flow_scalar(setup.algorithm)};
  if (setup.label != setup.algorithm) pairs.push_back("label: " + flow_scalar(setup.label));
  if (!facts.command.empty()) pairs.push_back(facts.command);
  for (const auto& [key, value] : setup.parameters) {
    const std::string* fallback = find_level(facts.defaults, key);
    // A command may name a key as a placeholder, which then needs a value even if it is the
    // default.
    const bool is_needed = facts.command.find('{' + key + '}') != std::string::npos;
    if (fallback == nullptr || *fallback != value || is_needed || std::ranges::count(axes, key) > 0)
      pairs.push_back(flow_scalar(key) + ": " +
                      (changes.contains(key)          ? changes.at(key)
                       : setup.literals.contains(key) ? setup.literal(key)
                                                      : flow_scalar(value)));
  }
  return '{' + join(pairs, ", ") + '}';
}

std::string Study::spec_running(std::size_t setup_index, const std::string& new_name,
                                const Levels& changes) const {
  if (spec_without_algorithms.empty()) return "";
  return fmt::format("name: {}\n{}algorithms:\n  - {}\n", flow_scalar(new_name),
                     spec_without_algorithms, entry_text(setup_index, changes));
}

std::string Study::describe(const PlannedRun& run) const {
  std::string text = cases[run.case_index].name + ' ' + setups[run.setup_index].label;
  for (const std::string& axis : axes) {
    const std::string value = level(run, axis);
    if (axis != "instance" && axis != "algorithm" && !value.empty()) {
      text += fmt::format(" {}={}", axis, value);
    }
  }
  return printable(fmt::format("{} replicate {}", text, run.replicate));
}

}  // namespace clrip
