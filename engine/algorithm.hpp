#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/files/settings.hpp"
#include "engine/search.hpp"
#include "engine/support/random.hpp"

namespace clrip {

struct Algorithm {
  std::string name = {};
  /// Part of every run's identity. Raise it whenever the result for a seed changes.
  int revision = 1;
  std::string summary = {};
  /// Its own parameters. Every algorithm also has `time_limit`.
  std::vector<SettingSpec> parameters = {};
  bool supports_depot_capacities = false;
  bool supports_distance_objective = true;
  /// Whether it uses coordinates, which an instance with a distance matrix may lack.
  bool needs_positions = false;
  std::function<SearchResult(const Instance&, const Settings&, Random&, const Stop&, Trace&)>
      search = {};
  /// Rough seconds on one core: orders the runs and estimates the time left.
  std::function<double(const Instance&, const Settings&)> effort = {};
  /// Optional. Says why parameters that are each in range do not go together.
  std::function<std::optional<std::string>(const Settings&)> find_conflict = {};

  [[nodiscard]] std::vector<SettingSpec> all_parameters() const;

  /// Checks the parameters and fills in defaults. `where` locates a conflict between them.
  [[nodiscard]] Settings configure(const Assignments& assignments, const Location& where) const;

  /// Why the algorithm cannot solve this instance, if so.
  [[nodiscard]] std::optional<std::string> find_unsupported(const Instance& instance) const;

  /// Searches, checks the solution and prices it with the reference evaluator.
  [[nodiscard]] Outcome run(const Instance& instance, const Settings& settings, std::uint64_t seed,
                            const std::atomic<bool>* interrupt) const;
};

std::span<const Algorithm> built_in_algorithms();

/// Throws InputError at `where`, suggesting the nearest name.
const Algorithm& find_algorithm(std::string_view name, const Location& where,
                                std::span<const Algorithm> known = built_in_algorithms());

}  // namespace clrip
