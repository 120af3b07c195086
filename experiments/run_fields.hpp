#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/support/names.hpp"

// What is recorded of each run. CLRIP_RUN_FIELDS is the one declaration: the members of RunResult,
// the store's columns and migrations, the values of tables and claims, the JSON Schema, the export
// and the table in docs/results.md all follow from it.

namespace clrip {

/// How a run ended. docs/solvers.md explains those of external solvers and plug-ins.
enum class Status {
  ok,
  failed,
  infeasible,
  not_found,
  crashed,
  timeout,
  out_of_memory,
  invalid_output
};
inline constexpr Names<Status, 8> statuses{{"ok", "failed", "infeasible", "not_found", "crashed",
                                            "timeout", "out_of_memory", "invalid_output"}};

/// Decides how a value is printed, and whether claims compare it in per cent or as it is.
enum class Unit {
  cost,  ///< Or the amount of a term.
  seconds,
  megabytes,
  work,   ///< A count that grows with the effort, such as the evaluations.
  count,  ///< A count of things in a solution. It is compared as it is, like the next three.
  per_cent,
  share,  ///< From 0 to 1. Unlike all the others, it is better when higher.
  number,
  text
};

/// When a field has a value. `if_counted` is for a count that a solver need not keep, and that is 0
/// only where it has not.
enum class Known { if_ok, if_counted, always };

/// To add a field, add a line at the end and set the member where the run is done. Give it the next
/// format number after the latest released one, and a type that can be empty: older runs lack it.
///
/// The columns are the type, name, unit, when it is known, the first format that has it, and help.
// clang-format off
#define CLRIP_RUN_FIELDS(FIELD) \
  FIELD(Status,                status,         text,      always, 1, "ok, or what went wrong") \
  FIELD(double,                cost,           cost,      if_ok,  1, "the total, by the reference evaluator") \
  FIELD(double,                cost_opening,   cost,      if_ok,  1, "its part for opening depots") \
  FIELD(double,                cost_transport, cost,      if_ok,  1, "for trips and distance") \
  FIELD(double,                cost_ordering,  cost,      if_ok,  1, "for orders") \
  FIELD(double,                cost_holding,   cost,      if_ok,  1, "for stock") \
  FIELD(double,                cost_shortage,  cost,      if_ok,  1, "for shortages") \
  FIELD(std::uint64_t,         open_depots,    count,     if_ok,  1, "how many depots are open") \
  FIELD(std::uint64_t,         routes,         count,     if_ok,  1, "how many routes there are") \
  FIELD(std::uint64_t,         evaluations,    work,      if_counted, 1, "costs that the search computed, if it says") \
  FIELD(std::optional<double>, lower_bound,    cost,      always, 1, "no solution costs less; from exact") \
  FIELD(bool,                  optimal,        number,    always, 1, "whether that proves the solution optimal") \
  FIELD(std::uint64_t,         cache_hits,     work,      always, 1, "costs that the search looked up") \
  FIELD(double,                wall_seconds,   seconds,   always, 1, "the time on the clock") \
  FIELD(double,                cpu_seconds,    seconds,   always, 1, "the CPU time of the search, or of an external solver's processes") \
  FIELD(std::optional<double>, peak_memory_mb, megabytes, always, 1, "the most memory that an external solver or a plug-in held") \
  FIELD(std::string,           sites,          text,      always, 1, "the ids of the open depots") \
  FIELD(std::string,           message,        text,      always, 1, "what went wrong or was unusual, in words") \
  FIELD(std::string,           finished_at,    text,      always, 1, "when it ended, in UTC") \
  FIELD(std::optional<double>, machine_load,   number,    always, 2, "the machine's load average over the last minute, when the run ended") \
  FIELD(std::optional<double>, machine_speed,  work,      always, 2, "the machine's speed in a short calibration; higher is faster") \
  FIELD(std::optional<double>, cpu_share,      number,    always, 2, "how much of its cores it had when it wanted them, from 0 to 1") \
  FIELD(std::optional<double>, paused_seconds, seconds,   always, 2, "how long it, or clrip, stood still") \
  FIELD(bool,                  disturbed,      number,    always, 2, "whether it was paused or short of CPU time under a limit on wall time") \
  FIELD(bool,                  stopped,        number,    always, 2, "whether an external solver or a plug-in had to be stopped at its time limit") \
  FIELD(std::string,           metrics,        text,      always, 3, "the solver's own numbers; each is a column, such as metrics.generations") \
  FIELD(std::optional<double>, fill_rate,      share,     if_ok,  4, "the share of demand that is served from stock") \
  FIELD(std::optional<double>, cost_terms,     cost,      if_ok,  6, "the part of the cost that is for the model's terms") \
  FIELD(std::string,           terms,          text,      always, 6, "each term's amounts, added up; each is a column, such as terms.carbon")
// clang-format on

struct RunResult {
#define CLRIP_MEMBER(Type, name, unit, known, format, help) Type name = {};
  CLRIP_RUN_FIELDS(CLRIP_MEMBER)
#undef CLRIP_MEMBER
  std::uint64_t provenance = 0;  ///< The id of the build and machine that did it.

  [[nodiscard]] bool is_ok() const {
    return status == Status::ok;
  }
};

/// One line of CLRIP_RUN_FIELDS, for code that treats all fields alike.
struct RunField {
  std::string name;
  std::variant<Status RunResult::*, double RunResult::*, std::uint64_t RunResult::*,
               bool RunResult::*, std::optional<double> RunResult::*, std::string RunResult::*>
      member;
  Unit unit;
  Known known;
  std::uint64_t format;
  std::string help;

  [[nodiscard]] bool is_known_in(const RunResult& result) const;
  /// Empty for text, and where the run has no value. True counts as 1.
  [[nodiscard]] std::optional<double> number_in(const RunResult& result) const;
  /// Empty for a number; "true" or "false" for a flag.
  [[nodiscard]] std::string text_in(const RunResult& result) const;
};

std::span<const RunField> run_fields();

/// Throws std::logic_error for a name that is not declared.
const RunField& run_field(std::string_view name);

/// What a table or a claim can show: the numeric fields, `sites`, and the `gap`, `reference` and
/// `primal_integral` that the analysis works out. Any metric or term can be shown too.
const std::vector<std::string>& measures();
Unit unit_of(std::string_view measure);

}  // namespace clrip
