#include "harness/schedule.hpp"

#include <algorithm>

#include "analysis/inference/standings.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/revisions.hpp"

namespace clrip {
namespace {

constexpr std::size_t first_look = 8;
/// From one look to the next, a setting gains this share of its instances. Looks cost no certainty,
/// but each leaves the cores waiting for the stage's last run. So a stage also has at least so many
/// runs.
constexpr double growth = 0.125;
constexpr double least_runs_in_a_stage = 48;

/// The reference runs, and the cases, go as far as any setting does.
Plan with_reaches(const Plan& whole, const std::vector<std::size_t>& reaches) {
  Plan stage = whole;
  const std::size_t front = std::ranges::max(reaches);
  for (std::size_t s = 0; s < reaches.size(); ++s) {
    Setup& setup = stage.study.setups[s];
    setup.reach = setup.is_reference ? front : reaches[s];
  }
  std::erase_if(stage.study.cases, [&](const Case& one) { return one.turn >= front; });
  return stage;
}

}  // namespace

Plan first_stage_of(const Plan& whole) {
  return with_reaches(
      whole, std::vector(whole.study.setups.size(), std::min(first_look, whole.study.most_turns)));
}

std::optional<Plan> next_stage_of(const Plan& whole, const Study& stage,
                                  const Standings& standings) {
  if (standings.wanted.empty()) return std::nullopt;
  std::vector<std::size_t> reaches(stage.setups.size());
  std::ranges::transform(stage.setups, reaches.begin(), &Setup::reach);
  const std::size_t front = std::ranges::max(reaches);
  const double runs_an_instance =
      static_cast<double>(stage.cases.size() * stage.replicates * standings.wanted.size()) /
      static_cast<double>(front);
  for (const auto& entry : standings.wanted) {
    std::size_t& reach = reaches[entry.first];
    const double step =
        std::max(growth * static_cast<double>(reach), least_runs_in_a_stage / runs_an_instance);
    // One that is behind stops at the front, where it can take the lead.
    reach = std::min(reach + std::clamp<std::size_t>(static_cast<std::size_t>(step), 1, reach),
                     reach < front ? front : stage.most_turns);
  }
  // Every comparison with the leader needs its runs, so it stays at the front.
  if (standings.leading_setup) reaches[*standings.leading_setup] = std::ranges::max(reaches);
  return with_reaches(whole, reaches);
}

Schedule::Schedule(std::span<const Plan> plans, std::vector<std::filesystem::path> files,
                   bool retry_failed)
    : settled_(Revisions(files).settled(plans)),
      whole_(settled_.empty() ? plans : settled_),
      files_(std::move(files)),
      retry_failed_(retry_failed),
      stored_(stored_outcomes(files_)),
      outlooks_(plans.size()) {
  if (std::ranges::any_of(plans, &Study::is_sequential, &Plan::study)) {
    for (const Plan& plan : whole_)
      stages_.push_back(plan.study.is_sequential() ? first_stage_of(plan) : plan);
  }
  if (!advance()) jobs_ = jobs_of(this->plans());
}

std::vector<Job> Schedule::missing(std::vector<Job> jobs) const {
  std::erase_if(jobs, [this](const Job& job) { return !is_to_do(job.run.key); });
  return jobs;
}

bool Schedule::is_to_do(const Digest& key) const {
  const auto found = stored_.find(key);
  return found == stored_.end() || (retry_failed_ && !found->second);
}

void Schedule::note(std::span<const RunRecord> records, const std::filesystem::path& file) {
  for (const RunRecord& record : is_sequential() ? records : records.first(0)) {
    stored_[record.key] = true;
    // A look must know the machine of each run, so a new one means reading the store again.
    if (results_ && !results_->provenance().contains(record.result.provenance)) results_.reset();
    if (results_) results_->add(record, file);
  }
}

bool Schedule::look_at(std::size_t index) {
  const Study& stage = stages_[index].study;
  const auto lacks = [this](const PlannedRun& run) { return is_to_do(run.key); };
  if (!stage.is_sequential() || std::ranges::any_of(stage.runs(), lacks)) return false;
  if (!results_) results_.emplace(files_);
  const Observations observations(stage, *results_, Observations::EqualTimes::skipped);
  const Standings standings = standings_of(observations);
  std::optional<Plan> next = next_stage_of(whole_[index], stage, standings);
  outlooks_[index] = {};
  if (!next) return false;
  const double in_next =
      static_cast<double>(next->study.runs().size() - observations.planned().size());
  outlooks_[index] = {std::max(1.0, standings.further_runs(observations) - in_next),
                      (whole_.size() > 1 ? stage.name + ": " : "") + standings.text()};
  stages_[index] = std::move(*next);
  return true;
}

bool Schedule::advance() {
  bool has_grown = false;
  for (std::size_t index = 0; index < stages_.size(); ++index) {
    while (look_at(index)) has_grown = true;
  }
  outlook_ = {};
  for (std::size_t index = 0; index < stages_.size(); ++index) {
    const Study& stage = stages_[index].study;
    // Before the first look, a study is taken to be half done.
    const bool is_first =
        stage.most_turns > first_look &&
        std::ranges::max_element(stage.setups, {}, &Setup::reach)->reach == first_look;
    outlook_.further_runs +=
        is_first ? static_cast<double>(stage.runs().size()) : outlooks_[index].further_runs;
    outlook_.standings = std::string(trim(outlook_.standings + ' ' + outlooks_[index].standings));
  }
  if (has_grown) jobs_ = jobs_of(stages_);
  return has_grown;
}

}  // namespace clrip
