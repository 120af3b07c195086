#include "benchmarks/timings.hpp"

#include <algorithm>
#include <iostream>

#include "clrip/error.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/support/temporary_folder.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "system/process.hpp"

namespace clrip::bench {
namespace {

double seconds_of(const Node& run) {
  static const std::map<std::string, double> units = {
      {"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
  const auto unit = units.find(run.at("time_unit").scalar());
  if (unit == units.end()) run.at("time_unit").fail("must be ns, us, ms or s");
  // A benchmark that starts threads says in its name that only the wall clock counts.
  const bool is_wall = run.at("name").scalar().find("/real_time") != std::string::npos;
  const Node& time = run.at(is_wall ? "real_time" : "cpu_time");
  if (time.number() <= 0) time.fail("must be above 0");
  return time.number() * unit->second;
}

/// Returns what the program printed.
std::string run_bench(const std::string& program, const std::vector<std::string>& options,
                      const std::vector<std::string>& more) {
  std::vector<std::string> words = {program, "--benchmark_min_time=0.05"};
  words.insert(words.end(), options.begin(), options.end());
  words.insert(words.end(), more.begin(), more.end());
  const ProcessResult result = run_process(words, {.kept_output = 1 << 20});
  if (!result.succeeded()) Location(program).fail("failed: " + std::string(trim(result.output)));
  return result.output;
}

std::string pattern_for(const std::string& name) {
  std::string pattern = "^";
  for (const char letter : name) {
    if (std::string_view(".[]{}()\\*+?|^$").find(letter) != std::string_view::npos) pattern += '\\';
    pattern += letter;
  }
  return pattern + '$';
}

}  // namespace

Timings read_timings(const std::filesystem::path& file) {
  // Google Benchmark writes these words for a counter without a value, and JSON has neither.
  std::string text = read_text(file);
  for (const char* word : {": NaN", ": -NaN", ": Infinity", ": -Infinity"})
    text = replace_all(text, word, ": null");
  const Node document = parse_json(text, Location(file.string()));
  Timings timings;
  bool has_aggregates = false;
  for (const Node& run : document.at("benchmarks").items()) {
    has_aggregates |= run.find("aggregate_name") != nullptr;
    if (run.find("aggregate_name") == nullptr && run.find("error_occurred") == nullptr)
      timings[run.at("name").scalar()].push_back(seconds_of(run));
  }
  if (timings.empty() && has_aggregates) {
    Location(file.string())
        .fail(
            "has only aggregates, and an interval needs each repetition's time; write it without "
            "--benchmark_report_aggregates_only");
  }
  return timings;
}

std::array<Timings, 2> time_in_turns(const std::array<std::string, 2>& programs,
                                     const std::vector<std::string>& options, std::size_t rounds) {
  const auto names_in = [&](const std::string& program) {
    return split(run_bench(program, options, {"--benchmark_list_tests=true"}), '\n');
  };
  std::vector<std::string> names = names_in(programs[0]);
  const std::vector<std::string> others = names_in(programs[1]);
  std::erase_if(names, [&](const std::string& name) {
    return name.empty() || name.starts_with("Failed to match") ||
           std::ranges::count(others, name) == 0;
  });
  const TemporaryFolder folder;
  const std::filesystem::path file = folder.path() / "timings.json";
  std::array<Timings, 2> timings;
  for (std::size_t round = 0; round < rounds && !names.empty(); ++round) {
    std::cerr << "Round " << round + 1 << " of " << rounds << '\n';
    for (const std::string& name : names) {
      for (const std::size_t side : {round % 2, 1 - round % 2}) {
        run_bench(programs.at(side), options,
                  {"--benchmark_filter=" + pattern_for(name), "--benchmark_repetitions=1",
                   "--benchmark_out_format=json", "--benchmark_out=" + file.string()});
        const std::vector<double> seconds = read_timings(file)[name];
        if (seconds.empty()) Location(programs.at(side)).fail("gave no time for " + name);
        timings.at(side)[name].push_back(seconds.front());
      }
    }
  }
  return timings;
}

}  // namespace clrip::bench
