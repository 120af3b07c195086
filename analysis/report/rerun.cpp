#include "analysis/report/rerun.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// Errs towards yes, which only costs the reader a variable to set.
bool names_other_files(const Study& study) {
  const std::string text = study.spec_text + join(study.overrides, "\n");
  const auto has_start = [](const Setup& setup) {
    const auto start = setup.parameters.find("start");
    return start != setup.parameters.end() && !setup.unstated.contains("start");
  };
  return std::ranges::count(study.axes, "instance") > 0 ||
         std::ranges::any_of(study.setups, &Setup::is_external) ||
         std::ranges::any_of(study.setups, has_start) ||
         std::ranges::any_of(std::array{"plugins", "best_known", "relative_to"},
                             [&](const char* key) { return text.find(key) != std::string::npos; });
}

/// Where to run a spec that names other files: where clrip was started, since paths given with
/// --set count from there. Without such paths, a spec that lies elsewhere is run in its own folder.
fs::path starting_folder(const Study& study) {
  const fs::path spec = fs::path(study.spec_file).lexically_normal();
  if (spec.is_relative()) return study.working_folder;
  const std::string changes = join(study.overrides, "\n");
  const bool sets_paths =
      std::ranges::any_of(std::array{"files", "plugins", "best_known"},
                          [&](const char* key) { return changes.find(key) != std::string::npos; });
  const bool is_below = !spec.lexically_relative(study.working_folder).string().starts_with("..");
  return !study.working_folder.empty() && (is_below || sets_paths) ? fs::path(study.working_folder)
                                                                   : spec.parent_path();
}

/// Shortens the absolute paths in an override that lead into the folder.
std::string with_paths_from(const fs::path& folder, std::string change) {
  if (!folder.has_relative_path()) return change;
  for (const char* before : {"=", "[", " ", "\"", "'"})
    change = replace_all(change, fmt::format("{}{}/", before, folder.string()), before);
  return change;
}

std::string command_for(const Study& study, const std::string& file,
                        const std::vector<std::string>& overrides) {
  std::vector<std::string> words = {"clrip", study.command, file};
  for (const std::string& change : overrides) words.insert(words.end(), {"--set", change});
  return shell_command(words);
}

/// The file keeps its name, which is the study's unless the spec gives one.
std::string written_and_run(const Study& study) {
  const std::string file = "rerun/specs/" + fs::path(study.spec_file).filename().string();
  std::string end = "END";
  while (study.spec_text.find(end) != std::string::npos) end += '_';
  return fmt::format("cat > {} <<'{}'\n{}{}{}\n{} --out rerun", shell_command({file}), end,
                     study.spec_text, study.spec_text.ends_with('\n') ? "" : "\n", end,
                     command_for(study, file, study.overrides));
}

class RerunWriter {
 public:
  void add(const Study& study) {
    if (study.command.starts_with("reproduce")) {
      add_command("clrip " + study.command + " --out rerun");
      add_spec(study.spec_file, study);
    } else if (names_other_files(study)) {
      add_in_place(study);
    } else {
      add_command("mkdir -p rerun/specs");
      add_command(written_and_run(study));
    }
  }

  Rerun finish() && {
    rerun_.advice =
        "These commands make this report again, in a new folder named rerun. Times will differ, "
        "and so may whatever rests on them." +
        rerun_.advice;
    if (!folders_.empty()) {
      rerun_.advice +=
          " A spec and the files that it names must be as they were; 'clrip bundle' packs them for "
          "another machine.";
    }
    rerun_.commands = join(commands_, "\n");
    return std::move(rerun_);
  }

 private:
  /// The studies of a tuning, or of `reproduce`, share one command.
  void add_command(const std::string& command) {
    if (std::ranges::count(commands_, command) == 0) commands_.push_back(command);
  }

  void add_spec(const std::string& file, const Study& study) {
    const std::pair spec(file, study.spec_text);
    if (std::ranges::count(rerun_.specs, spec) == 0) rerun_.specs.push_back(spec);
  }

  void add_in_place(const Study& study) {
    const fs::path folder = starting_folder(study);
    const fs::path spec = fs::path(study.spec_file).lexically_normal();
    std::string file = (spec.is_relative() ? spec : spec.lexically_relative(folder)).string();
    if (file.starts_with('-')) file.insert(0, "./");
    const auto index = std::ranges::find(folders_, folder) - folders_.begin();
    const std::string variable = index == 0 ? "SPECS" : fmt::format("SPECS_{}", index + 1);
    if (index == std::ssize(folders_)) {
      folders_.push_back(folder);
      rerun_.advice += fmt::format(
          " First set {} to the folder in which to find {}, unless you are there.", variable, file);
    }
    std::vector<std::string> overrides = study.overrides;
    for (std::string& change : overrides) change = with_paths_from(folder, change);
    add_command(fmt::format(R"((cd "${{{}:-.}}" && {} --out "$OLDPWD/rerun"))", variable,
                            command_for(study, file, overrides)));
    add_spec(file, study);
  }

  Rerun rerun_;
  std::vector<std::string> commands_;
  std::vector<fs::path> folders_;
};

}  // namespace

Rerun rerun_of(const std::vector<const Study*>& studies) {
  RerunWriter writer;
  for (const Study* study : studies) writer.add(*study);
  return std::move(writer).finish();
}

}  // namespace clrip
