#include "experiments/study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

const std::string* find_level(const Levels& levels, const std::string& key) {
  const auto found = levels.find(key);
  return found == levels.end() ? nullptr : &found->second;
}

}  // namespace

bool same_level(const std::string& first, const std::string& second) {
  if (first == second) return true;
  const std::optional<double> number = parse_number(first);
  return number && number == parse_number(second);
}

std::string Setup::parameter_text() const {
  std::vector<std::string> pairs;
  for (const auto& [key, value] : parameters) pairs.push_back(fmt::format("{}={}", key, value));
  return join(pairs, " ");
}

std::vector<PlannedRun> Study::runs() const {
  std::vector<std::string> identities;
  for (const Setup& setup : setups) {
    std::string identity = setup.algorithm + '\0' + setup.revision;
    for (const auto& [key, value] : setup.parameters) {
      identity.append(1, '\0').append(key).append(1, '\0').append(value);
    }
    identities.push_back(Digest::of(identity).hex());
  }
  std::vector<PlannedRun> planned;
  for (std::size_t c = 0; c < cases.size(); ++c) {
    const std::string instance = cases[c].instance.hex();
    for (std::size_t s = 0; s < setups.size(); ++s) {
      for (std::size_t r = 1; r <= (setups[s].is_reference ? 1 : replicates); ++r) {
        if (!setups[s].only.empty() && std::ranges::count(setups[s].only, std::pair(c, r)) == 0)
          continue;
        const std::uint64_t seed = cases[c].first_seed + r - 1;
        planned.push_back(
            {c, s, r, seed, Digest::of(fmt::format("{} {} {}", instance, identities[s], seed))});
      }
    }
  }
  return planned;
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
  return key == "algorithm" ? &setups[index].label : find_level(setups[index].parameters, key);
}

std::string Study::level(const PlannedRun& run, const std::string& key) const {
  const std::string* found = setup_level(run.setup_index, key);
  if (found == nullptr) found = case_level(run.case_index, key);
  return found == nullptr ? "" : *found;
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
