#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/files/documents/assignments.hpp"

namespace clrip::cli {

enum class Exit { success = 0, fault = 1, bad_input = 2, interrupted = 130 };

struct Option {
  /// An option of `any` count is repeated for each value; one of `at_least_one` takes several at
  /// once.
  enum class Count { at_most_one, one, any, at_least_one };

  std::string name;   ///< "--out", or "SPEC" for a positional argument.
  std::string value;  ///< "DIR", or choices such as "csv|json"; empty for a switch.
  std::string help;
  Count count = Count::at_most_one;
  std::string short_name = {};
};

/// What was typed, by option name. It stays text, so that numbers are read as they are in files.
class Arguments {
 public:
  std::vector<std::string>& slot(const std::string& name) { return values_[name]; }

  [[nodiscard]] const std::vector<std::string>& all(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const { return !all(name).empty(); }
  [[nodiscard]] std::string text(const std::string& name, const std::string& fallback = "") const;
  /// The option's value as the setting `key`, located at the flag.
  [[nodiscard]] Node node(const std::string& name, const std::string& key = "") const;
  /// Each KEY=VALUE given to the option, with nested maps as dotted keys.
  [[nodiscard]] Assignments assignments(const std::string& name) const;
  [[nodiscard]] std::size_t whole(const std::string& name, std::size_t fallback, double min = 0,
                                  double max = SettingSpec::largest) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;
  std::vector<Option> options;
  std::function<Exit(const Arguments&)> run;
  /// Whether running it again goes on where it was interrupted.
  bool can_resume = false;
};

/// To the file that `--output` names, or else to standard output.
void deliver(const Arguments& arguments, const std::string& content);

Command reproduce_command();
Command run_command();
Command status_command();
Command rerun_command();
Command forget_command();
Command export_command();
Command report_command();
Command bundle_command();
Command generate_command();
Command solve_command();
Command check_command();
Command tune_command();
Command submit_command();
Command merge_command();
Command init_command();
Command algorithms_command();
Command schema_command();

/// In the order of the help.
std::vector<Command> all_commands();

}  // namespace clrip::cli
