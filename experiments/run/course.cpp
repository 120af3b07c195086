#include "experiments/run/course.hpp"

namespace clrip {
namespace {

/// Stores a course's studies, each in place of its last record.
class Recorder {
 public:
  explicit Recorder(StoreWriter& store) : store_(store) {}

  /// A record lists all of a study's runs, so one at each of many quick stages would take longer
  /// than the runs. The first few are short, and show the most change, so they are always due.
  [[nodiscard]] bool is_due() const { return clock_.elapsed() >= next_record_; }

  void record(Course& course) {
    constexpr double share_for_records = 0.02;
    constexpr std::size_t records_always_due = 8;
    const double start = clock_.elapsed();
    for (const Plan& plan : course.plans()) {
      std::optional<Digest>& last = records_[plan.study.name];
      last = store_plan(plan, store_, last);
    }
    if (++records_made_ >= records_always_due)
      next_record_ = start + (clock_.elapsed() - start) / share_for_records;
  }

 private:
  StoreWriter& store_;
  Stop clock_;
  double next_record_ = 0;
  std::size_t records_made_ = 0;
  std::map<std::string, std::optional<Digest>> records_;  ///< By the study's name.
};

Progress with_outlook(Progress progress, const Course::Outlook& outlook) {
  progress.may_grow = outlook.further_runs > 0;
  progress.standings = outlook.standings;
  const auto total = static_cast<double>(progress.total);
  progress.share_of_effort *= total / std::max(1.0, total + outlook.further_runs);
  return progress;
}

}  // namespace

Course::Course(std::vector<std::filesystem::path> files, bool retry_failed)
    : files_(std::move(files)), retry_failed_(retry_failed), stored_(stored_outcomes(files_)) {}

std::vector<std::vector<Job>> Course::parts(std::size_t shards, std::size_t cores) const {
  std::vector<Job> all = jobs();
  std::ranges::move(ahead(shards * cores), std::back_inserter(all));
  return split_jobs(all, shards);
}

std::vector<Job> Course::missing(std::vector<Job> jobs) const {
  std::erase_if(jobs,
                [this](const Job& job) { return !is_to_do(job.run.key) && !lacks_series(job); });
  return jobs;
}

bool Course::is_to_do(const Digest& key) const {
  const auto found = stored_.find(key);
  return found == stored_.end() || (retry_failed_ && !found->second);
}

bool Course::lacks_series(const Job& job) const {
  if (!job.plan->study.has_series || !stored_.at(job.run.key)) return false;
  if (!watched_) watched_ = runs_with_series(files_);
  return !watched_->contains(job.run.key) && !noted_.contains(job.run.key);
}

const Results& Course::results() {
  return results_ ? *results_ : results_.emplace(files_);
}

void Course::note(std::span<const RunRecord> records, const std::filesystem::path& file) {
  if (!is_sequential()) return;
  for (const RunRecord& record : records) {
    stored_[record.key] = true;
    noted_.insert(record.key);
    // A look must know the machine of each run, so a new one means reading the store again.
    if (results_ && !results_->provenance().contains(record.result.provenance)) results_.reset();
    if (results_) results_->add(record, file);
  }
}

Progress follow(Course& course, StoreWriter& store, const RunOptions& options,
                const std::optional<Shard>& shard, const std::function<void()>& on_start) {
  Course::Outlook outlook;
  RunOptions own = options;
  own.on_stored = [&](std::span<const RunRecord> records) { course.note(records, store.file()); };
  if (options.on_progress)
    own.on_progress = [&](const Progress& now) { options.on_progress(with_outlook(now, outlook)); };
  Runner runner(store, own, course.is_sequential());
  Recorder recorder(store);
  recorder.record(course);
  if (on_start) on_start();
  for (;;) {
    outlook = course.outlook();
    if (shard) {
      runner.run(course.missing(course.parts(shard->count, options.threads)[shard->index - 1]));
    } else {
      // One thread is never idle.
      runner.run(course.missing(course.jobs()), options.threads > 1
                                                    ? course.missing(course.ahead(options.threads))
                                                    : std::vector<Job>());
    }
    if (options.is_interrupted() || !course.advance()) break;
    if (recorder.is_due()) recorder.record(course);
  }
  Progress progress = runner.finish();
  if (course.is_sequential()) recorder.record(course);
  return progress;
}

}  // namespace clrip
