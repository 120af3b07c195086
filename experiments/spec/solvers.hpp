#pragma once

#include <memory>
#include <span>

#include "experiments/external/external_solver.hpp"

namespace clrip {

/// What carries out one setup.
struct Solver {
  std::shared_ptr<const Algorithm> algorithm;
  std::shared_ptr<const ExternalSolver> external;
  Settings settings;
  Location where;
};

/// One entry of a spec's `algorithms`, built in or external, which makes a setup from each choice
/// of its parameters.
class AlgorithmEntry {
 public:
  AlgorithmEntry(Node entry, const std::filesystem::path& folder,
                 std::span<const Algorithm> algorithms);

  /// The entry without the lists that are not axes.
  [[nodiscard]] const Node& parameters() const { return entry_; }
  [[nodiscard]] bool is_external() const { return external_ != nullptr; }

  /// The assignments include `name`. Throws a located InputError.
  std::pair<Setup, Solver> configure(Assignments assignments);

 private:
  Node entry_;
  std::span<const Algorithm> algorithms_;
  std::shared_ptr<const Algorithm> latest_;
  std::shared_ptr<const ExternalSolver> external_;
};

}  // namespace clrip
