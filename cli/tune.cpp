#include <fmt/format.h>

#include <iostream>

#include "analysis/file_names.hpp"
#include "cli/failures.hpp"
#include "cli/studies.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/store/schema.hpp"
#include "experiments/tune/tuner.hpp"

namespace clrip::cli {
namespace {

std::optional<TuningResult> race(TuningSpec& spec, const std::filesystem::path& folder,
                                 const Arguments& arguments) {
  const RunOptions options = run_options(arguments);
  StoreWriter store(folder / store_file_name);
  std::cerr << fmt::format("Tuning with up to {} on {}\n", spec.budget().text(spec.budget().amount),
                           counted(options.threads, "thread"));
  return tune(spec, store, options, [](const std::string& line) { std::cerr << line << '\n'; });
}

Exit tune_algorithm(const Arguments& arguments) {
  const std::filesystem::path file = arguments.text("SPEC");
  TuningSpec spec({file, read_text(file), arguments.all("--set")});
  if (arguments.has("--dry-run")) {
    std::cout << fmt::format("Up to {} over {}, on {}\n", spec.budget().text(spec.budget().amount),
                             counted(spec.tuned_keys().size(), "parameter"),
                             counted(spec.training_plan().study.cases.size(), "training instance"));
    return Exit::success;
  }
  const std::filesystem::path folder =
      arguments.text("--out", "results/" + FileNames().claim(file.stem().string()));
  const std::optional<TuningResult> result = race(spec, folder, arguments);
  if (!result) {
    std::cerr << "Interrupted. Run the same command to resume.\n";
    return Exit::interrupted;
  }
  if (result->failures > 0) {
    const Results results = Results::of_folder(folder);
    list_failures(results, {spec.training_plan().study.name}, folder, std::cerr);
    std::cerr << result->failures << " of the race's " << counted(result->runs, "run")
              << " failed. --retry-failed does them again.\n";
    if (result->failures == result->runs) return Exit::fault;
  }
  write_atomically(folder / "winner.yaml", spec.winner_spec(result->winner));
  std::cout << fmt::format("Winner after {}: {}\n\n", counted(result->runs, "run"),
                           printable(spec.describe(result->winner)));
  const Exit exit = run_studies({spec.test_plan(result->winner)}, folder, arguments);
  std::cerr << "Winner's spec: " << printable((folder / "winner.yaml").string()) << '\n';
  return exit == Exit::success && result->failures > 0 ? Exit::fault : exit;
}

}  // namespace

Command tune_command() {
  return {"tune",
          "Race algorithms and their settings within a budget, and test the winner",
          {"clrip tune configs/tune.yaml --out results/tune",
           "clrip tune configs/tune.yaml --set tune.runs=1000"},
          with_run_options({{"SPEC", "FILE", "A spec with lists or ranges, and a budget under tune",
                             Option::Count::one}}),
          tune_algorithm,
          true};
}

}  // namespace clrip::cli
