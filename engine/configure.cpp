#include "engine/configure.hpp"

#include "clrip/error.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {

bool has_memory_limit(const Settings& settings) {
  return settings.values().contains("memory_limit") && settings.is_set("memory_limit");
}

Settings configure(const Algorithm& algorithm, const Assignments& assignments,
                   const Location& where) {
  Settings settings = read_settings(all_parameters(algorithm), assignments);
  if (const auto conflict = conflict_in(algorithm, settings)) where.fail(*conflict);
  if (has_memory_limit(settings))
    where.fail("memory_limit holds only in a study, whose runs have processes of their own");
  return settings;
}

std::optional<std::string> start_key_of(const Algorithm& algorithm) {
  const auto spec =
      std::ranges::find(algorithm.parameters, SettingSpec::Type::plan, &SettingSpec::type);
  return spec == algorithm.parameters.end() ? std::nullopt : std::optional(spec->name);
}

std::string needed_start_key(const Algorithm& algorithm, const Location& where) {
  const std::optional<std::string> key = start_key_of(algorithm);
  if (!key) where.fail(algorithm.name + " cannot begin with a plan; lns and exact can");
  return *key;
}

std::optional<std::filesystem::path> start_file_in(const Algorithm& algorithm,
                                                   const Settings& settings) {
  const std::optional<std::string> key = start_key_of(algorithm);
  if (!key || !settings.is_set(*key)) return std::nullopt;
  return settings.choice(*key);
}

Settings with_start_read(const Algorithm& algorithm, Settings settings, const Instance& instance,
                         std::vector<std::string>* warnings) {
  const std::optional<std::filesystem::path> file = start_file_in(algorithm, settings);
  if (!file || settings.start()) return settings;
  const Node document = parse_solution(read_bytes(*file), Location(file->string()), instance);
  settings.set_start(std::make_shared<const Start>(start_from(document, instance, warnings)));
  return settings;
}

Settings configure_with(Start start, const Algorithm& algorithm, Assignments assignments,
                        const Instance& instance) {
  const std::string key = needed_start_key(algorithm, {});
  if (find_assignment(assignments, key) != nullptr) throw InputError("the start is given twice");
  assignments.push_back({.kind = Node::Kind::scalar, .key = key, .text = "given"});
  Settings settings = configure(algorithm, assignments, {});
  try {
    check_indices(instance, start.solution);
  } catch (const InfeasibleSolution& error) {
    throw InputError(std::string("the start's ") + error.what());
  }
  settings.set_start(std::make_shared<const Start>(std::move(start)));
  return settings;
}

}  // namespace clrip
