#include <fmt/format.h>

#include <iostream>

#include "analysis/failures.hpp"
#include "analysis/file_names.hpp"
#include "cli/interruptions.hpp"
#include "cli/studies.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "harness/tuning.hpp"

namespace clrip::cli {
namespace {

void show_race(const TuningSpec& spec, const TuningResult& race,
               const std::filesystem::path& folder) {
  if (race.failures > 0) {
    list_failures(Results::of_folder(folder), {spec.training_plan().study.name}, folder, std::cerr);
    std::cerr << race.failures << " of the race's " << counted(race.runs, "run")
              << " failed. --retry-failed does them again.\n";
    if (race.failures == race.runs) return;
  }
  std::cout << fmt::format("Winner after {}: {}\n\n", counted(race.runs, "run"),
                           printable(spec.describe(race.winner)));
}

Exit tune_algorithm(const Arguments& arguments) {
  const std::filesystem::path file = arguments.text("SPEC");
  TuningSpec spec(as_changed({file, read_text(file)}, arguments));
  if (arguments.has("--dry-run")) {
    std::cout << fmt::format("Up to {} over {}, on {}\n", spec.budget().text(spec.budget().amount),
                             counted(spec.tuned_keys().size(), "parameter"),
                             counted(spec.training_plan().study.cases.size(), "training instance"));
    return Exit::success;
  }
  const std::filesystem::path folder =
      arguments.text("--out", "results/" + FileNames().claim(file.stem().string()));
  std::optional<ProgressDisplay> display;
  const StudyOptions options = study_options(folder, arguments, display);
  std::cerr << fmt::format("Tuning with up to {} on {}\n", spec.budget().text(spec.budget().amount),
                           counted(options.run.threads, "thread"));
  display.emplace();
  const TuningOutcome outcome =
      tune_and_test(spec, options,
                    {[&](const std::string& line) { display->tell(line); },
                     [&](const TuningResult& race) {
                       display.reset();
                       show_race(spec, race, folder);
                     }});
  display.reset();
  if (!outcome.race && !was_interrupted()) {
    std::cerr
        << "The next round needs the other shards' runs. Merge them, and run the shards again.\n";
    return Exit::success;
  }
  if (!outcome.race) {
    std::cerr << "Interrupted. Run the same command to resume.\n";
    return Exit::interrupted;
  }
  if (!outcome.test) return Exit::fault;
  if (const std::optional<Report>& report = outcome.test->report) {
    for (const Section& section : report->sections) {
      if (section.study->name == spec.training_plan().study.name &&
          !section.tuned_parameters.empty())
        std::cout << wrapped(section.tuned_parameters) << "\n\n";
    }
  }
  const Exit exit = show(*outcome.test, folder);
  std::cerr << "Winner's spec: " << printable((folder / winner_file_name).string()) << '\n';
  return exit == Exit::success && outcome.race->failures > 0 ? Exit::fault : exit;
}

}  // namespace

Command tune_command() {
  return {"tune",
          "Race algorithms and their settings within a budget, and test the winner",
          {"clrip tune configs/tune.yaml --out results/tune",
           "clrip tune configs/tune.yaml --set tune.runs=1000"},
          with_run_options({{"SPEC", "FILE", "A spec with lists or ranges, and a budget under tune",
                             Option::Count::one},
                            {"--shard", "I/N", "Do only part I of N of the next two rounds"}}),
          tune_algorithm,
          true};
}

}  // namespace clrip::cli
