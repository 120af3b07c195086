#pragma once

#include <string>
#include <vector>

#include "experiments/study.hpp"

namespace clrip {

/// How to make a report again.
struct Rerun {
  std::string advice;    ///< Whole sentences on what the commands need, and what they give.
  std::string commands;  ///< Lines for a POSIX shell.
  /// The specs that the commands only name, each with its file's name and its text.
  std::vector<std::pair<std::string, std::string>> specs = {};
};

/// The studies are in the order in which they were run. The commands work from any folder: a spec
/// that names no other file is written out in them, and any other is run where it lies, in a folder
/// that a shell variable gives.
Rerun rerun_of(const std::vector<const Study*>& studies);

}  // namespace clrip
