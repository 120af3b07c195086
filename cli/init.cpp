#include <filesystem>
#include <iostream>

#include "cli/command.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/archive.hpp"

namespace clrip {

/// configs/starter.yaml, built into the program.
std::map<std::string, std::string> starter_spec();
/// The files of examples/plugin/, likewise.
std::map<std::string, std::string> starter_plugin();
/// Those of examples/decoder/.
std::map<std::string, std::string> starter_decoder();
/// Those of examples/python/.
std::map<std::string, std::string> starter_python();

namespace cli {
namespace {

namespace fs = std::filesystem;

/// Where CMake finds the library of this clrip: its build folder, or the prefix that it is
/// installed in.
fs::path package_prefix() {
  const fs::path folder = own_program().parent_path();
  return fs::exists(folder / "clripConfig.cmake") ? folder : folder.parent_path();
}

Exit init_solver(const Arguments& arguments) {
  const std::string kind = choice_of(arguments.node("--solver"), {"cpp", "python", "decoder"});
  const bool is_python = kind == "python";
  const auto files = is_python       ? starter_python()
                     : kind == "cpp" ? starter_plugin()
                                     : starter_decoder();
  const fs::path folder = arguments.text("FILE", ".");
  if (folder == "-" || fs::is_regular_file(folder))
    Location(folder.string()).fail("--solver writes several files, so name a folder");
  std::vector<std::string> names;
  for (const auto& [name, text] : files) {
    names.push_back(name);
    if (fs::exists(folder / name))
      Location((folder / name).string())
          .fail("already exists, so nothing was written; use an empty folder");
  }
  for (const auto& [name, text] : files) write_atomically(folder / name, text);
  std::cerr << "Wrote " << listed(names)
            << (is_python ? ". To run them:\n" : ". To build and run them:\n");
  if (arguments.has("FILE")) std::cerr << "  " << printable(shell_command({"cd", folder})) << '\n';
  if (!is_python) {
    const std::string prefix = "-DCMAKE_PREFIX_PATH=" + package_prefix().string();
    std::cerr << "  " << printable(shell_command({"cmake", "-B", "build", prefix}))
              << "\n  cmake --build build\n";
  }
  std::cerr << "  clrip run study.yaml\n";
  return Exit::success;
}

Exit init(const Arguments& arguments) {
  if (arguments.has("--solver")) return init_solver(arguments);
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
          "Write a commented spec to start a study from, or a solver with its study",
          {"clrip init", "clrip init budgets.yaml", "clrip init --solver python"},
          {{"FILE", "", "Default: study.yaml; - prints it. With --solver, a folder"},
           {"--solver", "cpp|python|decoder",
            "Write a working solver, or a decoder for EEA, named mine, and study.yaml for it"}},
          init};
}

}  // namespace cli
}  // namespace clrip
