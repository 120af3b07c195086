#pragma once

// What clrip does with an Algorithm.

#include <span>

#include "clrip/algorithm.hpp"
#include "engine/support/location.hpp"
#include "engine/support/time_limit.hpp"

namespace clrip {

struct Operator;

/// Its own, and `time_limit` and `threads`.
std::vector<SettingSpec> all_parameters(const Algorithm& algorithm);

/// The parameter by which an algorithm takes a Start.
SettingSpec start_parameter();

/// What `find_conflict` says, after the algorithm's name.
std::optional<std::string> conflict_in(const Algorithm& algorithm, const Settings& settings);

/// What `effort` says, or a guess from the instance's size without it, up to the time limit.
double expected_seconds(const Algorithm& algorithm, const Instance& instance,
                        const Settings& settings);

/// The kinds of instance that it cannot solve, in words.
std::vector<std::string> refusals(const Algorithm& algorithm);

/// Why the algorithm cannot solve this instance, if so.
std::optional<std::string> find_unsupported(const Algorithm& algorithm, const Instance& instance);

/// Searches, checks the solution and prices it with the reference evaluator. `latest_cost` is that
/// of a Trace. Only a watched run has series.
Outcome run_algorithm(const Algorithm& algorithm, const Instance& instance,
                      const Settings& settings, std::uint64_t seed,
                      const std::atomic<bool>* interrupt,
                      std::atomic<double>* latest_cost = nullptr, bool is_watched = false);

TimeLimit time_limit_in(const Settings& settings);

std::span<const Algorithm> built_in_algorithms();
/// The same, with these as further choices of operator for those that breed genomes.
std::vector<Algorithm> built_in_algorithms(std::span<const Operator> operators);

/// Throws InputError at `where`, suggesting the nearest name.
const Algorithm& find_algorithm(std::string_view name, const Location& where,
                                std::span<const Algorithm> known = built_in_algorithms());

}  // namespace clrip
