#pragma once

// The search behind `clrip tune` (README.md).

#include <deque>
#include <functional>

#include "experiments/cost_model.hpp"
#include "experiments/run/course.hpp"
#include "experiments/spec/revisions.hpp"
#include "experiments/tune/tuning_spec.hpp"

namespace clrip {

/// `runs` counts the runs that the race used, those found in the store included. `failures` counts
/// those of them that failed.
struct TuningResult {
  Configuration winner;
  std::size_t runs = 0;
  std::size_t failures = 0;
  double spent = 0;  ///< Of the budget.
};

/// Spends a tuning's budget in rounds. Each has the best configurations so far, and newcomers that
/// a model of the earlier runs suggests.
///
/// Two rounds are under way at any time: a round is planned when the last but one has ended. So no
/// core waits for a round's last run, and the number of cores changes no decision.
class Tuner : public Course {
 public:
  /// The spec must outlive it. `log` gets a line after each quarter of the budget. Throws
  /// InputError if no sampled values go together, or the budget pays for no run.
  Tuner(TuningSpec& spec, const std::vector<std::filesystem::path>& files, bool retry_failed,
        std::function<void(const std::string&)> log = {});

  [[nodiscard]] bool is_sequential() const override { return true; }
  /// The race so far as a study, with its progress and standings as notes.
  [[nodiscard]] std::span<const Plan> plans() override;
  [[nodiscard]] const std::vector<Job>& jobs() const override { return jobs_; }
  [[nodiscard]] std::vector<Job> ahead(std::size_t /*cores*/) const override { return next_jobs_; }
  [[nodiscard]] Outlook outlook() const override;
  bool advance() final;

  /// Empty until the budget is spent.
  [[nodiscard]] std::optional<TuningResult> result() const;

 private:
  /// What is known of a configuration, beside its positions and its setup.
  struct Contender {
    double effort = 0;  ///< The algorithm's own estimate of one run, in seconds.
    std::size_t runs = 0;
    std::size_t failures = 0;
    double cpu_seconds = 0;
  };
  /// Trials whose costs are still to come.
  using Round = std::vector<Trial>;

  [[nodiscard]] double price_of(std::size_t contender) const;
  /// What is spent, and what the rounds under way are expected to take.
  [[nodiscard]] double committed() const;
  [[nodiscard]] PlannedRun run_of(const Trial& trial) const;
  std::optional<std::size_t> enter(const Configuration& configuration);
  std::vector<std::size_t> spread_evenly(std::size_t count);
  std::vector<std::size_t> from_the_model(std::size_t count, double share_spent);
  bool plan_round();
  void plan_ahead();
  void settle(const Round& round);

  TuningSpec& spec_;
  TuningBudget budget_ = spec_.budget();
  Revisions revisions_;
  std::function<void(const std::string&)> log_;
  Random random_;
  Surfaces surfaces_;
  Plan plan_;  ///< Its setups are the contenders', in the same order.
  Instance typical_instance_ = plan_.instance_of(0);
  std::vector<std::size_t> case_order_;
  std::vector<Configuration> configurations_;
  std::vector<Contender> contenders_;
  std::map<std::pair<std::size_t, Levels>, std::size_t> known_;
  std::size_t blocks_ = 0;
  std::deque<Round> rounds_;  ///< Those under way.
  std::vector<Job> jobs_;
  std::vector<Job> next_jobs_;

  std::vector<Trial> trials_;  ///< Of the rounds that have ended.
  std::optional<CostModel> model_;
  std::vector<std::size_t> alive_;  ///< The best first.
  double effort_spent_ = 0;
  TuningResult result_;
  Plan record_;
};

}  // namespace clrip
