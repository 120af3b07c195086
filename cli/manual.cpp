#include "cli/manual.hpp"

#include <fmt/format.h>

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

std::string section_on(const Command& command) {
  std::string text = fmt::format(
      "\n## {}\n\n{}.\n\n```text\n{}\n```\n\n`{}`\n\n| Argument | Meaning |\n| --- | --- |\n",
      command.name, escape_markdown(command.summary), join(command.examples, "\n"),
      usage_of(command));
  for (const Option& option : command.options) {
    const bool lists_choices =
        !option.name.starts_with('-') && option.value.find('|') != std::string::npos;
    const std::string choices = lists_choices ? replace_all(option.value, "|", " or ") + ". " : "";
    text += fmt::format("| `{}` | {} |\n", replace_all(spelling_of(option), "|", "\\|"),
                        escape_markdown(choices + option.help));
  }
  return text;
}

}  // namespace

std::string manual_of(const std::vector<Command>& commands) {
  std::string text =
      "# Commands\n\n`clrip --manual` writes this page, and `clrip COMMAND --help` shows one part "
      "of it.\n"
      "[Runs and results](results.md#exit-status) lists the exit statuses.\n\n"
      "| Command | Purpose |\n| --- | --- |\n";
  for (const Command& command : commands)
    text += fmt::format("| [{0}](#{0}) | {1} |\n", command.name, escape_markdown(command.summary));
  for (const Command& command : commands) text += section_on(command);
  return text;
}

}  // namespace clrip::cli
