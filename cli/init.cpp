#include <filesystem>
#include <iostream>

#include "cli/command.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"

namespace clrip {

/// configs/starter.yaml, built into the program.
std::map<std::string, std::string> starter_spec();

namespace cli {
namespace {

Exit init(const Arguments& arguments) {
  const std::string text = starter_spec().at("starter.yaml");
  std::filesystem::path file = arguments.text("FILE", "study.yaml");
  if (file == "-") {
    std::cout << text;
    return Exit::success;
  }
  if (std::filesystem::is_directory(file) || !file.has_filename()) file /= "study.yaml";
  if (std::filesystem::exists(file))
    Location(file.string()).fail("already exists, and was left as it is; name another file");
  write_atomically(file, text);
  std::cerr << "Wrote the spec. To run it: " << printable(shell_command({"clrip", "run", file}))
            << '\n';
  return Exit::success;
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a commented spec to start a study from",
          {"clrip init", "clrip init budgets.yaml"},
          {{"FILE", "", "Default: study.yaml; - prints it"}},
          init};
}

}  // namespace cli
}  // namespace clrip
