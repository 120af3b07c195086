#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/algorithms/search.hpp"
#include "engine/support/location.hpp"
#include "engine/support/random.hpp"
#include "engine/support/settings.hpp"
#include "engine/support/time_limit.hpp"

namespace clrip {

/// All that the rest of clrip knows of an algorithm. docs/extending.md lists what `search` must do.
struct Algorithm {
  std::string name = {};
  /// Part of every run's identity. Raise it whenever the result for a seed changes.
  int revision = 1;
  std::string summary = {};
  /// Its own parameters. Every algorithm also has `time_limit` and `threads`.
  std::vector<SettingSpec> parameters = {};
  bool supports_depot_capacities = false;
  /// Whether it heeds `fleet` and `max_route_length`.
  bool supports_fleets = false;
  /// Whether it heeds depots that are forced open or closed, and bounds on their number.
  bool supports_depot_rules = false;
  /// Whether it uses coordinates, which an instance with a distance matrix may lack.
  bool needs_positions = false;
  /// Whether it searches right up to the `checked_limit`. The others keep to the `working_limit`.
  bool is_exact = false;
  std::function<SearchResult(const Instance&, const Settings&, Random&, const Stop&, Trace&)>
      search = {};
  /// Optional. Rough seconds on one core, by which long runs start first and the time left is told.
  std::function<double(const Instance&, const Settings&)> effort = {};
  /// Optional. Says why parameters that are each in range do not go together.
  std::function<std::optional<std::string>(const Settings&)> find_conflict = {};

  [[nodiscard]] std::vector<SettingSpec> all_parameters() const;

  /// What `find_conflict` says, after the algorithm's name.
  [[nodiscard]] std::optional<std::string> conflict_in(const Settings& settings) const;

  /// What `effort` says, or a guess from the instance's size without it, up to the time limit.
  [[nodiscard]] double expected_seconds(const Instance& instance, const Settings& settings) const;

  /// The kinds of instance that it cannot solve, in words.
  [[nodiscard]] std::vector<std::string> refusals() const;

  /// Why the algorithm cannot solve this instance, if so.
  [[nodiscard]] std::optional<std::string> find_unsupported(const Instance& instance) const;

  /// Searches, checks the solution and prices it with the reference evaluator.
  [[nodiscard]] Outcome run(const Instance& instance, const Settings& settings, std::uint64_t seed,
                            const std::atomic<bool>* interrupt) const;
};

TimeLimit time_limit_in(const Settings& settings);

std::span<const Algorithm> built_in_algorithms();

/// Throws InputError at `where`, suggesting the nearest name.
const Algorithm& find_algorithm(std::string_view name, const Location& where,
                                std::span<const Algorithm> known = built_in_algorithms());

}  // namespace clrip
