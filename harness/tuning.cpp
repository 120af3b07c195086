#include "harness/tuning.hpp"

#include "engine/support/text_file.hpp"

namespace clrip {

std::optional<Plan> test_after(const TuningResult& race, TuningSpec& spec,
                               const std::filesystem::path& folder) {
  if (race.failures == race.runs) return std::nullopt;
  write_atomically(folder / winner_file_name, spec.winner_spec(race.winner));
  return spec.test_plan(race.winner);
}

TuningOutcome tune_and_test(TuningSpec& spec, const StudyOptions& options,
                            const TuningListener& listener) {
  TuningOutcome outcome;
  {
    StoreWriter store(options.store_file());
    Tuner tuner(spec, options.readable_files(), options.run.retry_failed, listener.on_round);
    follow(tuner, store, options.run, options.shard);
    outcome.race = tuner.result();
  }
  if (!outcome.race) return outcome;
  listener.on_race_done(*outcome.race);
  if (const std::optional<Plan> test = test_after(*outcome.race, spec, options.folder))
    outcome.test = run_studies({&*test, 1}, options);
  return outcome;
}

}  // namespace clrip
