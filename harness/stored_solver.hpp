#pragma once

#include <map>

#include "experiments/spec/revisions.hpp"

namespace clrip {

/// Makes the solvers of a stored study again, from its spec and today's files. Call it in the
/// folder in which the study was started.
class StoredSolvers {
 public:
  /// The study must outlive it. `python` is as PythonSolver takes it.
  explicit StoredSolvers(const Study& study, std::vector<std::string> python = {})
      : study_(study), python_(std::move(python)) {}

  /// The setup as it would be planned today, and its solver. Only a user's code or a start needs
  /// the spec's files. Throws InputError.
  std::pair<Setup, Solver> of(const Setup& stored);

  /// The file from which a case was read; empty if it was generated, or that file is gone.
  std::filesystem::path file_of(const Case& one);

 private:
  const Spec& spec();
  AlgorithmEntry& external_entry_of(const Setup& stored);

  const Study& study_;
  std::vector<std::string> python_;
  std::optional<Spec> spec_;
  std::map<const Node*, AlgorithmEntry> entries_;
};

}  // namespace clrip
