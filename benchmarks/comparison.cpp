#include "benchmarks/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/intervals.hpp"
#include "analysis/tables/table.hpp"
#include "benchmarks/timings.hpp"
#include "clrip/error.hpp"
#include "engine/support/location.hpp"
#include "engine/support/text.hpp"
#include "experiments/distributions.hpp"
#include "system/process.hpp"

namespace clrip::bench {
namespace {

constexpr std::size_t default_rounds = 10;
constexpr double risk_of_any_false_verdict = 0.05;

std::vector<double> logarithms(std::vector<double> values) {
  for (double& value : values) value = std::log(value);
  return values;
}

/// Welch's interval for the mean of `after` less that of `before`.
std::optional<Interval> unpaired_interval(const std::vector<double>& before,
                                          const std::vector<double>& after, double risk) {
  double variance = 0;
  double inverse_freedom = 0;
  for (const std::vector<double>* sample : {&before, &after}) {
    const std::optional<double> spread = standard_deviation(*sample);
    if (!spread) return std::nullopt;
    const auto count = static_cast<double>(sample->size());
    const double part = *spread * *spread / count;
    variance += part;
    inverse_freedom += part * part / (count - 1);
  }
  const double change = mean(after) - mean(before);
  if (variance == 0) return Interval{change, change};
  const double reach =
      std::sqrt(variance) * student_quantile(1 - risk / 2, variance * variance / inverse_freedom);
  return Interval{change - reach, change + reach};
}

std::optional<Interval> paired_interval(const std::vector<double>& before,
                                        std::vector<double> after, double risk) {
  std::ranges::transform(after, before, after.begin(), std::minus());
  return mean_interval(after, risk);
}

std::vector<Cell> row_for(const std::string& name, const std::vector<double>& before,
                          const std::vector<double>& after, bool is_paired, double risk) {
  const std::optional<Interval> change =
      is_paired ? paired_interval(before, after, risk) : unpaired_interval(before, after, risk);
  const auto per_cent = [](double logarithm) {
    return fmt::format("{:+.1f}%", 100 * std::expm1(logarithm));
  };
  std::string verdict = "too few timings";
  if (change)
    verdict = change->high < 0 ? "faster" : change->low > 0 ? "slower" : "no clear change";
  const double shift = mean(after) - mean(before);
  return {{name},
          Cell::of_seconds(std::exp(mean(before))),
          Cell::of_seconds(std::exp(mean(after))),
          {per_cent(shift), shift},
          {change ? per_cent(change->low) + " to " + per_cent(change->high) : ""},
          {verdict}};
}

Table table_of(const std::array<Timings, 2>& timings, bool is_paired) {
  const auto& [before, after] = timings;
  std::vector<std::string> names;
  for (const auto& entry : before) {
    if (after.contains(entry.first)) names.push_back(entry.first);
  }
  if (names.empty()) throw InputError("the two have no benchmark in common");
  const double risk = risk_of_any_false_verdict / static_cast<double>(names.size());
  Table table{.header = {"benchmark", "before", "after", "change", "interval", "verdict"}};
  for (const std::string& name : names) {
    table.rows.push_back(
        row_for(name, logarithms(before.at(name)), logarithms(after.at(name)), is_paired, risk));
  }
  table.notes.emplace_back(
      "Times are geometric means. The chance that all the intervals hold together is 95%.");
  if (!is_paired) {
    table.notes.emplace_back(
        "Files were not timed in turns, so a change in the machine's load shows as a change here.");
  }
  if (const std::size_t alone = before.size() + after.size() - 2 * names.size(); alone > 0)
    table.notes.push_back(
        fmt::format("Left out: {} that only one has.", counted(alone, "benchmark")));
  return table;
}

}  // namespace

std::string compare(const std::vector<std::string>& arguments) {
  if (arguments.size() < 2) throw InputError("compare needs two programs, or two result files");
  std::array<std::string, 2> sides = {arguments[0], arguments[1]};
  std::size_t programs = 0;
  for (std::string& side : sides) {
    if (const auto program = find_program(std::filesystem::absolute(side))) {
      // Some file systems mark every file as a program.
      if (lowercase(program->extension().string()) == ".json") continue;
      side = *program;
      ++programs;
    } else if (!std::filesystem::exists(side)) {
      Location(side).fail("no such file");
    }
  }
  if (programs == 1)
    throw InputError("compare takes two programs or two result files, not one of each");
  if (programs == 0) {
    if (arguments.size() > 2)
      throw InputError("result files take no options, such as " + arguments[2]);
    return to_terminal(table_of({read_timings(sides[0]), read_timings(sides[1])}, false));
  }
  std::size_t rounds = default_rounds;
  std::vector<std::string> options;
  for (const std::string& word : std::span(arguments).subspan(2)) {
    const std::string_view flag = "--rounds=";
    if (!word.starts_with(flag)) {
      options.push_back(word);
      continue;
    }
    const double count = parse_number(word.substr(flag.size())).value_or(0);
    if (count < 2 || count > 1e6 || count != std::floor(count))
      Location("--rounds").fail("must be a whole number from 2");
    rounds = static_cast<std::size_t>(count);
  }
  return to_terminal(table_of(time_in_turns(sides, options, rounds), true));
}

}  // namespace clrip::bench
