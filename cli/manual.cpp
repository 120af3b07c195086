#include "cli/manual.hpp"

#include <fmt/format.h>

#include <map>

#include "analysis/tables/table.hpp"
#include "engine/support/text.hpp"

namespace clrip::cli {
namespace {

bool is_required(const Option& option) {
  return option.count == Option::Count::one || option.count == Option::Count::at_least_one;
}

/// Such as "-o, --output FILE".
std::string spelling_of(const Option& option) {
  if (!option.name.starts_with('-')) return option.name;
  return (option.short_name.empty() ? "" : option.short_name + ", ") + option.name +
         (option.value.empty() ? "" : ' ' + option.value);
}

std::string usage_of(const Command& command) {
  std::string usage = "clrip " + command.name;
  bool has_more = false;
  for (const Option& option : command.options) {
    if (is_required(option)) {
      usage += ' ' + spelling_of(option) + (option.count == Option::Count::one ? "" : "...");
    } else if (option.name.starts_with('-')) {
      has_more = true;
    } else {
      usage += " [" + option.name + ']';
    }
  }
  return usage + (has_more ? " [OPTION]..." : "");
}

/// `described` has the command under which each option's row stands already.
std::string section_on(const Command& command, std::map<std::string, std::string>& described) {
  std::string rows;
  std::map<std::string, std::vector<std::string>> shared;
  for (const Option& option : command.options) {
    const bool is_flag = option.name.starts_with('-');
    const bool lists_choices = !is_flag && option.value.find('|') != std::string::npos;
    const std::string choices = lists_choices ? replace_all(option.value, "|", " or ") + ". " : "";
    const std::string row =
        fmt::format("| `{}` | {} |\n", replace_all(spelling_of(option), "|", "\\|"),
                    escape_markdown(choices + option.help));
    const auto [first, is_new] = described.emplace(row, command.name);
    if (is_new || !is_flag) {
      rows += row;
    } else {
      shared[first->second].push_back(fmt::format("`{}`", option.name));
    }
  }
  for (const auto& [name, options] : shared)
    rows += fmt::format("| {} | As for [{}](#{}) |\n", join(options, ", "), name, name);
  return fmt::format("\n## {}\n\n`{}`\n\n{}.\n\n| Argument | Meaning |\n| --- | --- |\n{}",
                     command.name, usage_of(command), escape_markdown(command.summary), rows);
}

}  // namespace

std::string manual_of(const std::vector<Command>& commands) {
  std::string text =
      "# Commands\n\n`clrip --manual` writes this page, and `clrip COMMAND --help` shows one part "
      "of it, with examples.\n[Runs and results](results.md#exit-status) lists the exit "
      "statuses.\n";
  std::map<std::string, std::string> described;
  for (const Command& command : commands) text += section_on(command, described);
  return text;
}

}  // namespace clrip::cli
