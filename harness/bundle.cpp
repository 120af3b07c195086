#include "harness/bundle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/file_names.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/support/temporary_folder.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/external/late_files.hpp"
#include "experiments/run/provenance.hpp"
#include "experiments/store/schema.hpp"
#include "harness/packed_spec.hpp"
#include "harness/stored_solver.hpp"
#include "harness/studies.hpp"
#include "harness/working_folder.hpp"
#include "system/process.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t runs_a_commit = 20'000;

constexpr std::string_view rerun_script = R"sh(#!/bin/sh
# Does the runs afresh, into rerun/, and says which came out as in results/. It exits with 1 if a run
# that should be repeatable differs. CLRIP names the program, and any arguments go to it, as in
# ./rerun.sh --threads 4. It resumes if it is interrupted; remove rerun/ to start again.
clrip=${{CLRIP:-clrip}}
case $clrip in /*) ;; */*) clrip=$PWD/$clrip ;; esac
cd "$(dirname "$0")" || exit
if ! command -v "$clrip" >/dev/null; then
  echo "This needs clrip {version}, on the PATH or named by CLRIP." >&2
  exit 2
fi
{commands}"$clrip" status rerun --against results || exit 1
)sh";

/// Shortens each absolute path in a text, such as a traceback, to its last part.
std::string without_absolute_paths(std::string text) {
  constexpr const char* before_a_path = " \t\n\"'=([:,";
  for (std::size_t at = text.find('/'); at != std::string::npos; at = text.find('/', at + 1)) {
    if (at > 0 && std::string_view(before_a_path).find(text[at - 1]) == std::string_view::npos)
      continue;
    const bool is_quoted = at > 0 && (text[at - 1] == '"' || text[at - 1] == '\'');
    const std::size_t end = text.find_first_of(is_quoted ? "\n\"'" : " \t\n\"'),]", at);
    const std::size_t last = text.rfind('/', end == std::string::npos ? end : end - 1);
    if (last > at + 1 && text[at + 1] != '/') text.erase(at, last + 1 - at);
  }
  return text;
}

/// Keeps only the name of each late file that lies outside the spec's folder.
std::string without_machine_paths(const std::string& late_files) {
  const fs::path folder = "/spec/folder";
  std::vector<LoadedFile> files = decode_late_files(late_files, folder);
  for (LoadedFile& file : files) {
    if (!file.root.starts_with(folder.string())) file.root.clear();
    if (file.path.starts_with(folder.string() + '/')) continue;
    const fs::path name = fs::path(file.path).filename();
    file.path = file.kind == LoadedFile::Kind::package ? name : folder / name;
  }
  return encode_late_files(files, folder);
}

std::string spec_identity_of(const Study& study) {
  return join(study.overrides, "\n") + '\n' + study.spec_file + '\n' + study.spec_text;
}

class Bundler {
 public:
  Bundler(const Results& results, const fs::path& folder, fs::path root)
      : results_(results), revisions_(store_files_in(folder)), root_(std::move(root)) {}

  std::set<std::string> write() && {
    {
      StoreWriter store(root_ / "results" / store_file_name);
      for (const auto& entry : results_.provenance()) store.add_provenance(entry.second);
      for (const std::string& name : results_.names_as_run())
        add(results_.study_named(name), store);
    }
    report_on(root_ / "results", root_ / "results");
    write_atomically(root_ / "rerun.sh",
                     fmt::format(rerun_script, fmt::arg("version", build_version()),
                                 fmt::arg("commands", commands_)));
    fs::permissions(root_ / "rerun.sh",
                    fs::perms::owner_exec | fs::perms::group_exec | fs::perms::others_exec,
                    fs::perm_options::add);
    std::string readme = fmt::format(
        "Made by clrip {} ({}).\n\nresults/   the runs, and their report: open "
        "results/report.html\n"
        "specs/     the studies\nfiles/     their instances and solvers\n"
        "rerun.sh   does the runs again, and says which came out the same\n",
        build_version(), build_commit());
    if (!not_packed_.empty()) readme += "\nNot packed:\n";
    for (const std::string& item : not_packed_) readme += wrapped("- " + item, "  ") + '\n';
    write_atomically(root_ / "README.txt", readme);
    return std::move(not_packed_);
  }

 private:
  struct Packed {
    std::string name;
    PackedSpec spec;
    std::set<Digest> instances = {};  ///< Those that the packed spec gives; none for a tuning.
    bool is_whole = false;
  };

  /// A tuning's two studies have one spec.
  const Packed& packed_spec_of(const Study& study) {
    const std::string identity = spec_identity_of(study);
    const auto [known, is_new] = specs_.try_emplace(identity);
    Packed& packed = known->second;
    if (!is_new) return packed;
    packed.name = names_.claim(fs::path(study.spec_file).stem().string());
    const fs::path file = root_ / "specs" / (packed.name + ".yaml");
    const bool is_tuning = study.command == "tune";
    try {
      const WorkingFolder started_in(study.working_folder);
      packed.spec = pack_spec(study, files_loaded_for(identity), root_ / "files" / packed.name,
                              "../files/" + packed.name);
      write_atomically(file, packed.spec.text);
      for (const Case& one :
           is_tuning ? std::vector<Case>() : make_plan({file, packed.spec.text}).study.cases)
        packed.instances.insert(one.instance);
      packed.is_whole = true;
    } catch (const std::runtime_error& error) {
      not_packed_.insert(without_absolute_paths(fmt::format(
          "Some files of {}, so it cannot be run again; its instances are in the store. {}",
          study.name, error.what())));
      packed.spec.text = without_absolute_paths(study.spec_text);
      write_atomically(file, packed.spec.text);
    }
    not_packed_.insert(packed.spec.not_packed.begin(), packed.spec.not_packed.end());
    for (const std::string& folder : packed.spec.library_folders) {
      commands_ += "export LD_LIBRARY_PATH=\"$PWD\"/" +
                   shell_command({fs::path("files") / packed.name / folder}) +
                   "\"${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}\"\n";
    }
    commands_ +=
        fmt::format("\"$clrip\" {} --out rerun \"$@\" >/dev/null\n",
                    shell_command({is_tuning ? "tune" : "run", "specs/" + packed.name + ".yaml"}));
    return packed;
  }

  /// What the solvers of the studies of one spec load, by the solver's name.
  LoadedByName files_loaded_for(const std::string& spec_identity) {
    LoadedByName loaded;
    for (const Study& study : results_.studies()) {
      if (spec_identity_of(study) != spec_identity) continue;
      StoredSolvers solvers(study);
      for (const Setup& stored : study.setups) {
        if (!stored.is_external() && stored.revision.find('+') == std::string::npos) continue;
        auto [setup, solver] = solvers.of(stored);
        revisions_.settle(setup, solver);
        if (setup.revision != stored.revision) {
          not_packed_.insert(
              "The solver " + in_quotes(stored.algorithm) +
              " as it was run: its files have changed since, and the new ones are packed.");
        }
        for (const auto& files : {solver.files(), revisions_.late_files(stored, solver.folder)}) {
          for (const LoadedFile& file : files) loaded[stored.algorithm][file.path] = file;
        }
      }
    }
    return loaded;
  }

  void note_changes(const Study& study, const Packed& packed) {
    for (const Case& one : packed.instances.empty() ? std::vector<Case>() : study.cases) {
      if (!packed.instances.contains(one.instance))
        not_packed_.insert("The file of " + in_quotes(without_absolute_paths(one.name)) +
                           " as it was run: it has changed since. The store has the old instance.");
    }
  }

  /// The study as the bundle's own spec would give it.
  static Study relocated(Study study, const Packed& packed) {
    const auto relocate = [&](std::string& text) {
      const auto found = packed.spec.renamed.find(text);
      text = found == packed.spec.renamed.end() ? text : found->second;
    };
    study.spec_file = "specs/" + packed.name + ".yaml";
    study.spec_text = packed.spec.text;
    study.command = study.command == "tune" ? "tune" : "run";
    study.overrides.clear();
    study.working_folder.clear();
    // Without this the report writes no recommended spec, whose paths would be absolute.
    study.spec_without_algorithms.clear();
    for (EntryFacts& entry : study.entries) entry.command = without_absolute_paths(entry.command);
    for (Case& one : study.cases) {
      one.name = without_absolute_paths(one.name);
      one.network = without_absolute_paths(one.network);
    }
    for (Setup& setup : study.setups) {
      for (auto& parameter : setup.parameters) relocate(parameter.second);
      for (auto& [key, literal] : setup.literals) {
        for (const auto& [before, after] : packed.spec.renamed) {
          for (std::string* text : {&literal, &setup.parameters[key]})
            *text = replace_all(*text, yaml_scalar(before), flow_scalar(after));
        }
      }
    }
    return study;
  }

  void add(const Study& study, StoreWriter& store) {
    const Packed& packed = packed_spec_of(study);
    if (packed.is_whole) note_changes(study, packed);
    const Study moved = relocated(study, packed);
    store.add_study(moved, [&](std::size_t index) {
      return results_.instance_yaml(study.cases[index].instance);
    });
    const std::vector<PlannedRun> before = study.runs();
    const std::vector<PlannedRun> after = moved.runs();
    std::vector<RunRecord> records;
    for (std::size_t i = 0; i < before.size(); ++i) {
      if (results_.find(before[i].key) == nullptr) continue;
      RunRecord& record = records.emplace_back(results_.record(before[i].key));
      record.key = after[i].key;
      record.parameters = moved.setups[after[i].setup_index].parameter_text();
      if (record.loaded) record.loaded = without_machine_paths(*record.loaded);
      record.output = without_absolute_paths(record.output);
      record.result.message = without_absolute_paths(record.result.message);
      if (records.size() == runs_a_commit) store.add_runs(std::exchange(records, {}));
    }
    store.add_runs(records);
  }

  const Results& results_;
  Revisions revisions_;
  fs::path root_;
  FileNames names_;
  std::map<std::string, Packed> specs_;
  std::string commands_;
  std::set<std::string> not_packed_;
};

}  // namespace

std::set<std::string> write_bundle(const fs::path& folder, const fs::path& archive) {
  const Results results = Results::of_folder(fs::absolute(folder));
  const TemporaryFolder scratch;
  std::string stem = archive.filename().string();
  stem.erase(std::min(stem.rfind(".tar"), std::min(stem.rfind(".tgz"), stem.size())));
  const std::string name = FileNames().claim(stem);
  fs::create_directories(scratch.path() / name / "results");
  std::set<std::string> not_packed =
      Bundler(results, fs::absolute(folder), fs::absolute(scratch.path() / name)).write();
  // The archive appears only once it is whole.
  const fs::path partial = fs::absolute(archive).concat(".partial");
  write_atomically(partial, "");
  const ProcessResult tar = run_process({"tar", "--create", "--gzip", "--owner=0", "--group=0",
                                         "--force-local", "--file", partial, "--", name},
                                        {.folder = scratch.path()});
  if (!tar.succeeded()) {
    fs::remove(partial);
    Location(archive.string()).fail("tar could not write it: " + printable(trim(tar.output)));
  }
  fs::rename(partial, archive);
  return not_packed;
}

}  // namespace clrip
