#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "experiments/external/solver_files.hpp"
#include "experiments/study.hpp"

namespace clrip {

/// A study's spec as a bundle has it: with its overrides applied, and with copies of its files.
struct PackedSpec {
  std::string text;
  /// What stood in the spec and what stands there now, where the two differ.
  std::map<std::string, std::string> renamed = {};
  std::set<std::string> not_packed = {};       ///< In whole sentences.
  std::set<std::string> library_folders = {};  ///< Where its solvers' shared libraries now lie.
};

/// What each solver loads, by its name and then by the file's path.
using LoadedByName = std::map<std::string, std::map<std::string, LoadedFile>>;

/// Copies the study's files into `files`. `relative_to` is that folder as seen from the new spec.
/// Throws InputError if the spec can no longer be read.
PackedSpec pack_spec(const Study& study, const LoadedByName& loaded,
                     const std::filesystem::path& files, const std::string& relative_to);

}  // namespace clrip
