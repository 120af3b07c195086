#include "harness/tuning.hpp"

#include "engine/support/text_file.hpp"
#include "experiments/store/schema.hpp"

namespace clrip {

TuningOutcome tune_and_test(TuningSpec& spec, const StudyOptions& options,
                            const TuningListener& listener) {
  TuningOutcome outcome;
  {
    StoreWriter store(options.folder / store_file_name);
    Revisions revisions(store_files_in(options.folder));
    outcome.race = tune(spec, store, revisions, options.run, listener.on_round);
  }
  if (!outcome.race) return outcome;
  const TuningResult& race = *outcome.race;
  listener.on_race_done(race);
  if (race.failures > 0 && race.failures == race.runs) return outcome;
  outcome.winner_spec = options.folder / "winner.yaml";
  write_atomically(outcome.winner_spec, spec.winner_spec(race.winner));
  const Plan test = spec.test_plan(race.winner);
  outcome.test = run_studies({&test, 1}, options);
  return outcome;
}

}  // namespace clrip
