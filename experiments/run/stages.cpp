#include "experiments/run/stages.hpp"

namespace clrip {
namespace {

constexpr double share_for_records = 0.02;
constexpr std::size_t records_always_due = 8;

}  // namespace

void Stages::record(std::span<const Plan> plans) {
  const double start = clock_.elapsed();
  for (const Plan& plan : plans) {
    const auto last = records_.find(plan.study.name);
    const Digest digest = store_plan(
        plan, store_, last == records_.end() ? std::nullopt : std::optional(last->second));
    records_[plan.study.name] = digest;
  }
  if (++records_made_ >= records_always_due)
    next_record_ = start + (clock_.elapsed() - start) / share_for_records;
}

bool Stages::run(std::span<const Job> jobs, const Outlook& outlook) {
  const auto after = [&](const Progress& stage) {
    const auto before = static_cast<double>(done_.stored);
    const auto own = static_cast<double>(stage.total);
    return Progress{
        done_.total + stage.total,
        done_.stored + stage.stored,
        done_.failed + stage.failed,
        (before + stage.share_of_effort * own) / std::max(1.0, before + own + outlook.further_runs),
        clock_.elapsed(),
        outlook.further_runs > 0,
        outlook.standings,
        stage.warnings.empty() ? done_.warnings : stage.warnings};
  };
  RunOptions own = options_;
  if (options_.on_progress)
    own.on_progress = [&](const Progress& stage) { options_.on_progress(after(stage)); };
  done_ = after(run_jobs(jobs, store_, own));
  return options_.interrupt == nullptr || !*options_.interrupt;
}

}  // namespace clrip
