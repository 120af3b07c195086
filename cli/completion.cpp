#include "cli/completion.hpp"

#include <algorithm>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/support/text.hpp"
#include "generators/generator.hpp"

namespace clrip::cli {
namespace {

using Words = std::vector<std::string>;

Words algorithm_names() {
  Words names;
  for (const Algorithm& algorithm : built_in_algorithms()) names.push_back(algorithm.name);
  return names;
}

/// The keys that `--param`, `--column` or `--set` takes here.
Words keys_of(const std::string& flag, const Words& typed) {
  if (flag == "--column") return column_keys();
  const bool is_param = flag == "--param";
  const bool takes_spec = typed[0] != "solve" && typed[0] != "check" && typed[0] != "generate";
  const auto named = std::ranges::find(typed, "--algorithm");
  const std::string chosen = typed.end() - named > 1 ? named[1] : SolveOptions().algorithm;
  Words keys = is_param ? Words{} : names_of(model_settings());
  const auto add = [&](std::span<const SettingSpec> specs, const std::string& prefix) {
    for (const SettingSpec& spec : specs) keys.push_back(prefix + spec.name);
  };
  for (const Algorithm& algorithm : built_in_algorithms()) {
    if (is_param && algorithm.name == chosen) add(all_parameters(algorithm), "");
    if (takes_spec) add(all_parameters(algorithm), algorithm.name + '.');
  }
  if (takes_spec || typed[0] == "generate") add(generator_settings(), "");
  if (takes_spec) keys.insert(keys.end(), {"replicates", "optimum", "files"});
  return keys;
}

Words values_of(const Option& option, const Words& typed) {
  if (option.value.find('|') != std::string::npos) return split(option.value, '|');
  if (option.name == "--algorithm" || typed[0] == "algorithms") return algorithm_names();
  if (!option.value.starts_with("KEY=")) return {};
  Words keys = keys_of(option.name, typed);
  for (std::string& key : keys) key += '=';
  return keys;
}

Words candidates(const std::vector<Command>& commands, const Words& typed) {
  const bool is_flag = typed.back().starts_with('-');
  Words words = is_flag ? Words{"--help"} : Words{};
  if (typed.size() == 1) {
    for (const Command& command : commands) words.push_back(command.name);
    if (is_flag) words.emplace_back("--version");
    return words;
  }
  const auto command = std::ranges::find(commands, typed.front(), &Command::name);
  if (command == commands.end()) return {};
  const auto previous = std::ranges::find(command->options, typed.end()[-2], &Option::name);
  if (previous != command->options.end() && !previous->value.empty())
    return values_of(*previous, typed);
  for (const Option& option : command->options) {
    const bool is_positional = !option.name.starts_with('-');
    if (is_positional && !is_flag && typed.size() == 2) return values_of(option, typed);
    if (!is_positional && is_flag) words.push_back(option.name);
  }
  return words;
}

}  // namespace

Words completions(const std::vector<Command>& commands, const Words& typed) {
  if (typed.empty()) return {};
  Words words = candidates(commands, typed);
  std::erase_if(words, [&](const std::string& word) { return !word.starts_with(typed.back()); });
  return words;
}

}  // namespace clrip::cli
