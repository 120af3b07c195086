#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "experiments/store/results.hpp"

namespace clrip {

/// A planned run, with its result if it has one.
struct Observation {
  PlannedRun run;
  const RunResult* result = nullptr;

  [[nodiscard]] bool is_ok() const { return result != nullptr && result->is_ok(); }
};

using Sample = std::vector<const Observation*>;

/// The observations that share the values of some settings.
struct Group {
  std::vector<std::string> levels;
  Sample members;
};

/// Counts runs by how they ended. A missing run is planned but not stored.
struct Tally {
  Tally() = default;
  explicit Tally(const Sample& runs);

  std::size_t ok = 0;
  std::size_t failed = 0;
  std::size_t missing = 0;
  std::size_t disturbed = 0;  ///< Of those that are ok or failed.

  void add(const Observation& observation);
  /// Such as "2 failed, 1 missing"; empty when all is well.
  [[nodiscard]] std::string shortfall() const;
};

/// A quantity of a run. It is empty for failed and missing runs.
using Measure = std::function<std::optional<double>(const Observation&)>;

/// What a case's gaps are measured from. A bound serves only if it is close to some solution's
/// cost. The distance to a loose one would be mostly the bound's own weakness, so the lowest cost
/// found serves then.
enum class ReferenceKind { none, best_known, optimum, close_bound, lowest_found };
inline constexpr double close_bound_per_cent = 0.5;

/// A study joined with its results. Both must outlive it.
class Observations {
 public:
  /// Reading the traces is slow, and only comparisons at equal time need them.
  enum class EqualTimes { compared, skipped };

  Observations(const Study& study, const Results& results,
               EqualTimes equal_times = EqualTimes::compared);
  Observations(const Observations&) = delete;
  Observations& operator=(const Observations&) = delete;

  [[nodiscard]] const Study& study() const { return study_; }
  [[nodiscard]] const std::vector<Observation>& planned() const { return planned_; }
  [[nodiscard]] Tally tally() const;

  [[nodiscard]] bool compares_equal_times() const { return equal_times_ == EqualTimes::compared; }

  /// Only the instances that every setting has reached. That is all of them, unless `until_decided`
  /// has dropped a setting. Tables and figures of means use these.
  [[nodiscard]] const Observations& common() const;

  /// The runs under comparison, which leaves out the reference ones.
  [[nodiscard]] const Sample& compared() const { return compared_; }

  /// A parameter that an algorithm lacks does not exclude it, so `hm` stays beside a chosen `eea`.
  [[nodiscard]] Sample select(const Sample& from, const Levels& where) const;

  /// Numeric levels rise; the others keep the order of the plan.
  [[nodiscard]] std::vector<Group> group(const Sample& from,
                                         std::span<const std::string> keys) const;
  /// Like `group`, but a run that lacks one of the keys joins every group that it does not conflict
  /// with. So by `decoder`, the runs of `hm` stand beside those of `eea` under each decoder.
  [[nodiscard]] std::vector<Group> strata(const Sample& from,
                                          std::span<const std::string> keys) const;
  [[nodiscard]] static std::vector<Sample> by_case(const Sample& from);

  [[nodiscard]] ReferenceKind reference_kind(std::size_t case_index) const;
  /// What a case's gaps are measured from.
  [[nodiscard]] std::optional<double> reference(std::size_t case_index) const;
  /// The lower bound of a case's reference run.
  [[nodiscard]] std::optional<double> bound(std::size_t case_index) const;
  /// How many per cent a cost lies above the reference.
  [[nodiscard]] std::optional<double> gap(std::size_t case_index, double cost) const;
  /// The reference where the case has one, and otherwise the lowest cost of any run on it.
  [[nodiscard]] double goal(std::size_t case_index) const;
  /// What to call the study's references, such as "optimum" or "optimum or lower bound".
  [[nodiscard]] std::string reference_name() const;
  /// Null where the case has no finished reference run.
  [[nodiscard]] const Observation* reference_run(std::size_t case_index) const {
    return reference_runs_[case_index];
  }

  /// `name` is one of `measures()`, or names a metric or a term.
  [[nodiscard]] Measure measure(const std::string& name) const;

  /// The name of the processor that did a stored run.
  [[nodiscard]] std::string processor(const Observation& run) const;
  /// Reads a finished run's improvements from the store.
  [[nodiscard]] std::vector<TracePoint> trace(const Observation& run) const;
  /// The same in CPU time, by `cpu_seconds_at`.
  [[nodiscard]] std::vector<TracePoint> cpu_trace(const Observation& run) const;
  /// The best cost that a finished run had after so much CPU time; empty if it had no solution yet.
  [[nodiscard]] std::optional<double> cost_after(const Observation& run, double cpu_seconds) const;

 private:
  /// What the compared runs on one case came to.
  struct Extremes {
    double lowest_cost = unlimited;
    double longest_cpu_seconds = 0;
  };

  /// By any run, the reference one included. The case must have that one.
  [[nodiscard]] double lowest_found(std::size_t case_index) const;
  [[nodiscard]] double primal_integral(const Observation& run) const;

  const Study& study_;
  const Results& results_;
  EqualTimes equal_times_;
  mutable std::unique_ptr<const Study> common_study_;
  mutable std::unique_ptr<const Observations> common_;
  std::vector<Observation> planned_;
  Sample compared_;
  Sample reference_runs_;
  std::vector<Extremes> extremes_;
};

/// The CPU time that a run had used by a moment of its trace. A trace is stored in wall time, so
/// this takes the run's share of a core to have been steady.
double cpu_seconds_at(double wall_seconds, const RunResult& result);

/// The cheapest; null where none finished.
const Observation* best_run(const Sample& sample);

std::vector<double> values_of(const Sample& sample, const Measure& measure);

}  // namespace clrip
