#pragma once

#include "engine/solving.hpp"
#include "experiments/spec/solvers.hpp"

namespace clrip {

/// The algorithm for one instance. It is anything that an entry of a spec can be.
class ChosenAlgorithm {
 public:
  /// `given` is a name in the catalogue, a function such as "mine.py:search", or a whole entry.
  /// `python` is as PythonSolver takes it. Throws a located InputError.
  ChosenAlgorithm(const Node& given, Catalogue catalogue, std::vector<std::string> python = {});
  ChosenAlgorithm(const ChosenAlgorithm&) = delete;
  ChosenAlgorithm& operator=(const ChosenAlgorithm&) = delete;

  [[nodiscard]] const Algorithm& algorithm() const { return algorithm_; }

  /// A built-in algorithm or a plug-in runs in this process, with `threads` unless the parameters
  /// say otherwise. An external solver runs as in a study, but prints to our standard error.
  Outcome solve(const Instance& instance, SolveCall call, std::size_t threads,
                const std::filesystem::path& instance_file = {});

 private:
  Spec spec_;
  Algorithm algorithm_;
  std::optional<AlgorithmEntry> entry_;
};

}  // namespace clrip
