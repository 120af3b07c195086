#include "harness/schedule.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/inference/standings.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/revisions.hpp"

namespace clrip {
namespace {

/// From one look to the next, a setting gains this share of its instances. A look takes time too,
/// so a stage also has at least so many runs.
constexpr double growth = 0.125;
constexpr double least_runs_in_a_stage = 16;
/// This many keep a core busy while the last run of a stage takes as many times as long as the
/// rest.
constexpr std::size_t runs_ahead_a_core = 8;

std::vector<std::size_t> reaches_in(const Study& stage) {
  std::vector<std::size_t> reaches(stage.setups.size());
  std::ranges::transform(stage.setups, reaches.begin(), &Setup::reach);
  return reaches;
}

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
  return with_reaches(whole,
                      std::vector(whole.study.setups.size(), whole.study.turns_at_first_look()));
}

std::optional<Plan> next_stage_of(const Plan& whole, const Study& stage,
                                  const Standings& standings) {
  if (standings.wanted.empty()) return std::nullopt;
  std::vector<std::size_t> reaches = reaches_in(stage);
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

Schedule::Schedule(std::span<const Plan> plans, const std::vector<std::filesystem::path>& files,
                   bool retry_failed)
    : Course(files, retry_failed),
      settled_(Revisions(files).settled(plans)),
      whole_(settled_.empty() ? plans : settled_) {
  if (std::ranges::none_of(plans, &Study::is_sequential, &Plan::study)) {
    jobs_ = jobs_of(whole_);
    return;
  }
  for (const Plan& plan : whole_) {
    stages_.push_back(plan.study.is_sequential() ? first_stage_of(plan) : plan);
    Look& look = looks_.emplace_back();
    if (stages_.back().study.cases.size() == plan.study.cases.size()) continue;
    look.growing.resize(plan.study.setups.size());
    std::iota(look.growing.begin(), look.growing.end(), 0U);
    // Before the first look, a study is taken to be half done.
    look.outlook.further_runs = static_cast<double>(stages_.back().study.runs().size());
  }
  if (!advance()) list_jobs();
}

void Schedule::list_jobs() {
  const auto copy = std::make_shared<const std::vector<Plan>>(stages_);
  jobs_ = jobs_of(*copy, copy);
}

/// The settings that are growing go on side by side, one instance after another.
std::vector<Job> Schedule::ahead(std::size_t cores) const {
  const std::size_t most = runs_ahead_a_core * cores;
  std::vector<std::pair<std::size_t, Job>> by_distance;
  for (std::size_t index = 0; index < stages_.size(); ++index) {
    const Study& stage = stages_[index].study;
    const std::vector<std::size_t>& growing = looks_[index].growing;
    if (growing.empty()) continue;
    std::vector<std::size_t> reaches(stage.setups.size());
    for (const std::size_t setup : growing)
      reaches[setup] = stage.setups[setup].reach + 1 + most / (growing.size() * stage.replicates);
    const auto further = std::make_shared<const Plan>(with_reaches(whole_[index], reaches));
    for (Job& job : jobs_of({further.get(), 1}, further)) {
      const std::size_t turn = further->study.cases[job.run.case_index].turn;
      const std::size_t reach = stage.setups[job.run.setup_index].reach;
      if (turn >= reach) by_distance.emplace_back(turn - reach, std::move(job));
    }
  }
  std::ranges::sort(by_distance, {},
                    [](const auto& one) { return std::pair(one.first, one.second.run.key); });
  std::vector<Job> jobs;
  std::set<Digest> listed;
  for (const Job& job : by_distance.empty() ? std::span<const Job>() : jobs_)
    listed.insert(job.run.key);
  for (auto& [distance, job] : by_distance) {
    if (jobs.size() < most && listed.insert(job.run.key).second) jobs.push_back(std::move(job));
  }
  return jobs;
}

Course::Outlook Schedule::outlook() const {
  Outlook all;
  for (const Look& look : looks_) {
    all.further_runs += look.outlook.further_runs;
    all.standings = std::string(trim(all.standings + ' ' + look.outlook.standings));
  }
  return all;
}

bool Schedule::look_at(std::size_t index) {
  const Study& stage = stages_[index].study;
  const auto lacks = [this](const PlannedRun& run) { return is_to_do(run.key); };
  if (!stage.is_sequential() || std::ranges::any_of(stage.runs(), lacks)) return false;
  const Observations observations(stage, results(), Observations::EqualTimes::skipped);
  const Standings standings = standings_of(observations);
  std::optional<Plan> next = next_stage_of(whole_[index], stage, standings);
  Look& look = looks_[index] = {};
  if (!next) return false;
  const double in_next =
      static_cast<double>(next->study.runs().size() - observations.planned().size());
  look.outlook = {std::max(1.0, standings.further_runs(observations) - in_next),
                  (whole_.size() > 1 ? stage.name + ": " : "") + standings.text()};
  for (std::size_t setup = 0; setup < stage.setups.size(); ++setup) {
    if (next->study.setups[setup].reach > stage.setups[setup].reach ||
        setup == standings.leading_setup)
      look.growing.push_back(setup);
  }
  stages_[index] = std::move(*next);
  return true;
}

bool Schedule::advance() {
  bool has_grown = false;
  for (std::size_t index = 0; index < stages_.size(); ++index) {
    while (look_at(index)) has_grown = true;
  }
  if (has_grown) list_jobs();
  return has_grown;
}

}  // namespace clrip
