#include <iostream>
#include <set>

#include "analysis/failures.hpp"
#include "analysis/inference/standings.hpp"
#include "analysis/repetition.hpp"
#include "analysis/tables/table.hpp"
#include "cli/command.hpp"
#include "engine/support/text.hpp"
#include "experiments/run/progress.hpp"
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
  // Only a study that grows in stages stores a run before it lists it.
  if (const std::size_t unlisted = results.size() - listed.size(); unlisted > 0)
    note += ", " + std::to_string(unlisted) + " of them ahead of the standings";
  return note + '.';
}

/// Judged by the stored runs of each setting, on as many threads as the last of them had.
std::string time_left(const Observations& observations, const Results& results,
                      double further_runs) {
  std::map<std::size_t, std::pair<double, double>> seconds_and_runs;
  double threads = 1;
  std::pair<double, double> all = {0, 0};
  for (const Observation& one : observations.planned()) {
    if (one.result == nullptr) continue;
    for (std::pair<double, double>* sums : {&all, &seconds_and_runs[one.run.setup_index]})
      *sums = {sums->first + one.result->wall_seconds, sums->second + 1};
    if (const auto found = results.provenance().find(one.result->provenance);
        found != results.provenance().end())
      threads = static_cast<double>(std::max<std::uint64_t>(1, found->second.threads));
  }
  if (all.second == 0) return "";
  double seconds = further_runs * all.first / all.second;
  for (const Observation& one : observations.planned()) {
    const auto own = seconds_and_runs.find(one.run.setup_index);
    const auto [sum, runs] = own == seconds_and_runs.end() ? all : own->second;
    if (one.result == nullptr) seconds += sum / runs;
  }
  return "About " + duration_text(seconds / threads) + " left on " +
         counted(static_cast<std::size_t>(threads), "thread") + '.';
}

/// Sentences on a study that is under way or sequential.
std::vector<std::string> state_of(const Study& study, const Results& results) {
  if (study.is_race()) return study.notes;
  const Observations observations(study, results, Observations::EqualTimes::skipped);
  const bool lacks_runs = observations.tally().missing > 0;
  if (!lacks_runs && !study.is_sequential()) return {};
  const Standings standings = standings_of(observations);
  std::vector<std::string> lines = {standings.text()};
  if (lacks_runs || !standings.wanted.empty()) {
    lines.push_back(time_left(observations, results, standings.further_runs(observations)));
  } else {
    lines.push_back(ending_text(observations, standings));
  }
  std::erase(lines, "");
  return lines;
}

bool report_repetition(const Results& results, const std::filesystem::path& original) {
  const Repetition repetition = compare_repetition(Results::of_folder(original), results);
  for (const std::string& line : repetition.lines) std::cout << wrapped(line, "  ") << '\n';
  return repetition.is_faithful;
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
    const std::vector<std::string> lines = state_of(study, results);
    if (!lines.empty()) std::cout << '\n' << printable(study.name) << '\n';
    for (const std::string& line : lines)
      std::cout << "  " << wrapped(printable(line), "    ", terminal_width - 2) << '\n';
  }
  list_shards(arguments.text("DIR"));
  const std::size_t failures =
      list_failures(results, results.names_as_run(), arguments.text("DIR"), std::cout);
  const bool is_sound = !arguments.has("--verify") || report_verification(results);
  if (arguments.has("--against"))
    return report_repetition(results, arguments.text("--against")) && is_sound ? Exit::success
                                                                               : Exit::fault;
  return failures == 0 && is_sound ? Exit::success : Exit::fault;
}

}  // namespace

Command status_command() {
  return {
      "status",
      "Count the finished, failed and missing runs, and show the standings",
      {"clrip status results/paper", "clrip status results/paper --verify"},
      {{"DIR", "", "A results folder", Option::Count::one},
       {"--verify", "", "Also price every stored solution again, and name the runs that differ"},
       {"--against", "DIR",
        "Also say which runs came out the same as in this folder; exit with 1 if a repeatable one "
        "differs"}},
      status};
}

}  // namespace clrip::cli
