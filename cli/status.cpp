#include <iostream>
#include <set>

#include "analysis/failures.hpp"
#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"
#include "cli/command.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"
#include "experiments/store/verification.hpp"

namespace clrip::cli {
namespace {

void list_shards(const std::filesystem::path& folder) {
  Table table{.header = {"shard", "ok", "failed"}};
  for (const std::filesystem::path& file : store_files_in(folder)) {
    if (file.filename() == store_file_name) continue;
    const std::map<Digest, bool> outcomes = stored_outcomes({file});
    std::size_t ok = 0;
    for (const auto& outcome : outcomes) ok += outcome.second ? 1U : 0U;
    table.rows.push_back(
        {{file.filename().string()}, Cell::of_count(ok), Cell::of_count(outcomes.size() - ok)});
  }
  if (!table.rows.empty()) std::cout << '\n' << to_terminal(table);
}

/// Returns whether every run is as stored.
bool report_verification(const Results& results) {
  const Verification verification = verify(results);
  for (const std::string& fault : verification.faults) std::cout << "changed: " << fault << '\n';
  std::cout << "Priced " << counted(verification.runs, "solution") << " again: "
            << (verification.faults.empty()
                    ? "all are as stored.\n"
                    : std::to_string(verification.faults.size()) +
                          " not as stored. 'clrip forget DIR --where run=RUN' removes one.\n");
  return verification.faults.empty();
}

/// `listed` holds the stored runs of the current studies.
std::string describe_stored_runs(const Results& results, std::set<Digest> listed) {
  const std::size_t current = listed.size();
  for (const Study& study : results.superseded()) {
    if (listed.size() == results.size()) break;
    for (const PlannedRun& run : study.runs()) {
      if (results.find(run.key) != nullptr) listed.insert(run.key);
    }
  }
  std::string note = counted(results.size(), "distinct run") + " stored";
  if (const std::size_t old = listed.size() - current; old > 0)
    note += ", " + std::to_string(old) + " of them from earlier versions of the specs";
  // Only a tuning stores a run before a study lists it.
  if (const std::size_t unlisted = results.size() - listed.size(); unlisted > 0)
    note += ", " + std::to_string(unlisted) + " of them newer than the tuning's standings";
  return note + '.';
}

Exit status(const Arguments& arguments) {
  const Results results = Results::of_folder(arguments.text("DIR"));
  Table table{.header = {"study", "planned", "ok", "failed", "missing"}};
  std::set<Digest> in_use;
  for (const Study& study : results.studies()) {
    const Observations observations(study, results);
    const Tally tally = observations.tally();
    table.rows.push_back({{study.name},
                          Cell::of_count(observations.planned().size()),
                          Cell::of_count(tally.ok),
                          Cell::of_count(tally.failed),
                          Cell::of_count(tally.missing)});
    for (const Observation& one : observations.planned()) {
      if (one.result != nullptr) in_use.insert(one.run.key);
    }
  }
  table.notes.push_back(describe_stored_runs(results, std::move(in_use)));
  std::cout << to_terminal(table);
  for (const Study& study : results.studies()) {
    if (!study.is_race() || study.notes.empty()) continue;
    std::cout << '\n' << printable(study.name) << '\n';
    for (const std::string& line : study.notes)
      std::cout << "  " << wrapped(printable(line), "    ", terminal_width - 2) << '\n';
  }
  list_shards(arguments.text("DIR"));
  const std::size_t failures =
      list_failures(results, results.names_as_run(), arguments.text("DIR"), std::cout);
  const bool is_sound = !arguments.has("--verify") || report_verification(results);
  return failures == 0 && is_sound ? Exit::success : Exit::fault;
}

}  // namespace

Command status_command() {
  return {
      "status",
      "Count the finished, failed and missing runs",
      {"clrip status results/paper", "clrip status results/paper --verify"},
      {{"DIR", "", "A results folder", Option::Count::one},
       {"--verify", "", "Also price every stored solution again, and name the runs that differ"}},
      status};
}

}  // namespace clrip::cli
