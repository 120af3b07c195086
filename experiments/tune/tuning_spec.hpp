#pragma once

#include <vector>

#include "experiments/spec/plan.hpp"
#include "experiments/tune/space.hpp"

namespace clrip {

/// One choice of parameter values, as a position from 0 to 1 in each Dimension.
using Configuration = std::vector<double>;

/// A spec for `clrip tune`. It has one algorithm, whose lists and ranges are a space to search,
/// where `clrip run` would run every combination. Some instances are held back to test the winner.
class TuningSpec {
 public:
  /// Checks the whole spec. Throws a located InputError.
  explicit TuningSpec(SpecFile file);

  /// The most runs that the races may use. The final test comes on top.
  [[nodiscard]] std::size_t budget() const { return budget_; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  [[nodiscard]] const std::vector<Dimension>& dimensions() const { return dimensions_; }

  /// The instances to tune on, with no setups yet.
  [[nodiscard]] Plan training_plan() const;

  /// What is needed to run this configuration, or nothing if its values do not go together.
  std::optional<std::pair<Setup, Solver>> setup_of(const Configuration& configuration);
  /// Empty where the defaults lie outside the space.
  [[nodiscard]] std::optional<Configuration> default_configuration() const;
  /// "key=value" for each tuned parameter.
  [[nodiscard]] std::string describe(const Configuration& configuration) const;

  /// The winner against the defaults, on the instances held back, with the claim that it is better.
  Plan test_plan(const Configuration& winner);

  /// A spec for `clrip run` that runs the winner, and works from any folder.
  [[nodiscard]] std::string winner_spec(const Configuration& winner) const;

 private:
  void read_space(const Node& tune);
  void split_instances(const Node& tune);
  [[nodiscard]] Assignments with_values(const Configuration& configuration) const;

  SpecFile file_;
  Node spec_;
  AlgorithmEntry entry_;
  std::size_t budget_ = 0;
  std::uint64_t seed_ = 1;
  Assignments fixed_;
  Assignments defaults_;
  std::vector<Dimension> dimensions_;
  Plan baseline_;  ///< The defaults on all instances.
  std::vector<Case> training_;
  std::vector<Case> held_back_;
};

}  // namespace clrip
