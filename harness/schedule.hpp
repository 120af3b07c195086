#pragma once

#include "experiments/run/course.hpp"

namespace clrip {

struct Standings;

/// Under `until_decided`, the study at its first look.
Plan first_stage_of(const Plan& whole);

/// The study at its next look, given the standings at this one. Empty where it has ended.
std::optional<Plan> next_stage_of(const Plan& whole, const Study& stage,
                                  const Standings& standings);

/// The course of some studies. One under `until_decided` grows from look to look.
class Schedule : public Course {
 public:
  /// The plans must outlive it.
  Schedule(std::span<const Plan> plans, const std::vector<std::filesystem::path>& files,
           bool retry_failed);

  [[nodiscard]] bool is_sequential() const override { return !stages_.empty(); }
  [[nodiscard]] std::span<const Plan> plans() override {
    return stages_.empty() ? whole_ : stages_;
  }
  [[nodiscard]] const std::vector<Job>& jobs() const override { return jobs_; }
  [[nodiscard]] std::vector<Job> ahead(std::size_t cores) const override;
  [[nodiscard]] Outlook outlook() const override;
  bool advance() final;

 private:
  /// What the last look at a study found.
  struct Look {
    std::vector<std::size_t> growing = {};  ///< The setups that it gave more instances.
    Outlook outlook = {};
  };

  bool look_at(std::size_t index);
  void list_jobs();

  std::vector<Plan> settled_;  ///< Empty unless the stored runs have changed a revision.
  std::span<const Plan> whole_;
  std::vector<Plan> stages_;  ///< Empty unless a study is sequential.
  std::vector<Look> looks_;
  std::vector<Job> jobs_;
};

}  // namespace clrip
