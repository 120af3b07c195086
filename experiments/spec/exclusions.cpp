#include "experiments/spec/exclusions.hpp"

#include <algorithm>

#include "engine/files/documents/assignments.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"

namespace clrip {

Exclusions::Exclusions(const Node& spec) {
  const Node* rules = spec.find("exclude");
  if (rules == nullptr) return;
  for (const Node& map : rules->items()) {
    Rule& rule = rules_.emplace_back(Rule{{}, map.where});
    for (const Node& entry : flatten(map)) {
      // An entry says `name`, and a table `algorithm`, so both are at hand here.
      for (const Node& value : entry.items())
        rule.values[entry.key == "name" || entry.key == "label" ? "algorithm" : entry.key]
            .push_back(value.scalar());
    }
    if (rule.values.empty()) map.fail("name a setting and its value");
  }
}

bool Exclusions::removes(const Levels& levels) {
  if (rules_.empty()) return false;
  for (const auto& level : levels) keys_seen_.insert(level.first);
  bool is_removed = false;
  for (Rule& rule : rules_) {
    const bool matches = std::ranges::all_of(rule.values, [&](const auto& condition) {
      const auto level = levels.find(condition.first);
      return level != levels.end() &&
             std::ranges::any_of(condition.second, [&](const std::string& value) {
               return same_level(level->second, value);
             });
    });
    rule.has_matched = rule.has_matched || matches;
    is_removed = is_removed || matches;
  }
  return is_removed;
}

void Exclusions::check(bool needs_a_match) const {
  for (const Rule& rule : rules_) {
    for (const auto& [key, values] : rule.values) {
      if (keys_seen_.contains(key)) continue;
      rule.where.fail("exclude: unknown setting " + in_quotes(key) +
                      suggestion(key, std::vector(keys_seen_.begin(), keys_seen_.end())));
    }
    if (needs_a_match && !rule.has_matched)
      rule.where.fail("exclude: no cell of the grid has these values");
  }
}

Levels levels_of(const Setup& setup) {
  Levels levels = setup.parameters;
  levels["algorithm"] = setup.label;
  return levels;
}

std::string exclusion_hint(const Levels& levels, const std::vector<std::string>& axes,
                           const std::string& cause) {
  std::vector<std::string> all;
  std::vector<std::string> mentioned;
  for (const auto& [key, value] : levels) {
    const bool is_axis = std::ranges::count(axes, key) > 0;
    const std::string pair = key + ": " + flow_scalar(value);
    if (is_axis) all.push_back(pair);
    if (is_axis && cause.find(key) != std::string::npos) mentioned.push_back(pair);
  }
  if (all.empty()) return "";
  return "; to leave such cells out, add 'exclude: [{" +
         printable(join(mentioned.empty() ? all : mentioned, ", ")) + "}]'";
}

}  // namespace clrip
