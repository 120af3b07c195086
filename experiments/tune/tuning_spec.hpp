#pragma once

#include <vector>

#include "experiments/spec/exclusions.hpp"
#include "experiments/spec/plan.hpp"
#include "experiments/surface.hpp"
#include "experiments/tune/space.hpp"

namespace clrip {

/// The most that the race may use; the final test comes on top.
struct TuningBudget {
  double amount = 0;
  bool is_cpu_time = false;  ///< Otherwise it counts runs.

  /// Such as "500 runs" or "60 CPU seconds".
  [[nodiscard]] std::string text(double part) const;
};

/// A spec for `clrip tune`. Its entries, with their lists and ranges, are a space to search, where
/// `clrip run` would run every combination. Some instances are held back to test the winner.
class TuningSpec {
 public:
  /// Checks the whole spec. Throws a located InputError.
  explicit TuningSpec(SpecFile file);
  TuningSpec(const TuningSpec&) = delete;
  TuningSpec& operator=(const TuningSpec&) = delete;

  [[nodiscard]] TuningBudget budget() const { return budget_; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  [[nodiscard]] std::size_t entry_count() const { return spaces_.size(); }
  [[nodiscard]] const std::vector<Dimension>& dimensions(std::size_t entry) const {
    return spaces_[entry].dimensions;
  }
  /// What is tuned in any entry, starting with "algorithm" where there are several.
  [[nodiscard]] std::vector<std::string> tuned_keys() const;

  /// The instances to tune on, with no setups yet.
  [[nodiscard]] Plan training_plan() const;

  /// What is needed to run this configuration, or nothing if it is excluded or its values do not go
  /// together.
  std::optional<std::pair<Setup, Solver>> setup_of(const Configuration& configuration);
  /// Empty where the entry's defaults lie outside its space.
  [[nodiscard]] std::optional<Configuration> default_configuration(std::size_t entry) const;
  /// "key=value" for each tuned parameter, after the entry's label where there are several.
  [[nodiscard]] std::string describe(const Configuration& configuration) const;

  /// The winner against the first entry's defaults, on the instances held back, with the claim that
  /// it is better.
  Plan test_plan(const Configuration& winner);

  /// A spec for `clrip run` that runs the winner, and works from any folder.
  [[nodiscard]] std::string winner_spec(const Configuration& winner);

 private:
  struct Space {
    AlgorithmEntry entry;
    Assignments fixed = {};
    std::vector<Dimension> dimensions = {};
    Setup defaults = {};
  };

  void read_budget(const Node& tune);
  /// Returns the entry as it runs at its defaults.
  Node add_space(const Node& entry, const Assignments& defaults);
  void plan_baseline(const std::vector<Node>& at_defaults);
  void split_instances(const Node& tune);
  [[nodiscard]] Assignments with_values(const Configuration& configuration) const;

  SpecFile file_;
  Spec whole_;
  const Node& spec_ = whole_.document;
  Exclusions exclusions_;
  TuningBudget budget_;
  std::uint64_t seed_ = 1;
  std::vector<Space> spaces_;
  Plan baseline_;  ///< The first entry's defaults on all instances.
  std::vector<Case> training_;
  std::vector<Case> held_back_;
};

}  // namespace clrip
