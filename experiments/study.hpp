#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/support/digest.hpp"

namespace clrip {

/// Settings by name, each value in its canonical text.
using Levels = std::map<std::string, std::string>;

/// Equal as text or as numbers, so that 0.30 selects 0.3.
bool same_level(const std::string& first, const std::string& second);

/// Whether tables and exports already give this name a meaning.
bool is_reserved_name(const std::string& name);

/// One instance under one model.
struct Case {
  std::string name;
  std::size_t family = 0;  ///< Its other settings, in Study::families.
  std::size_t sample = 1;
  Digest instance;
  std::uint64_t first_seed = 0;
  std::optional<double> best_known = std::nullopt;
};

/// One algorithm with one set of parameters.
struct Setup {
  std::string label;
  std::string algorithm;
  std::string revision;
  Levels parameters;
  /// Runs once on each case, to give the bound that gaps are measured from.
  bool is_reference = false;
  /// In a race, the cases and replicates that it ran on; otherwise empty, for all.
  std::vector<std::pair<std::size_t, std::size_t>> only = {};

  /// "key=value" pairs, sorted.
  [[nodiscard]] std::string parameter_text() const;
};

struct ColumnSpec {
  std::string title;
  std::string value = "cost";
  std::string statistic = "mean";
  Levels where = {};
  Levels improvement_over = {};
  std::string published = {};  ///< Names a figure in the table's published rows.
};

struct TableSpec {
  std::string name;
  std::string title;
  std::vector<std::string> rows;
  Levels where = {};
  std::vector<ColumnSpec> columns = {};
  std::vector<Levels> published = {};
};

/// That `subject` is "best" or "better" than `rival`, or that the value "falls" or "rises" along
/// `axis`.
struct Assertion {
  std::string kind;
  std::string value = "cost";
  Levels subject = {};
  Levels rival = {};
  std::string axis = {};
  std::map<std::string, std::vector<std::string>> where = {};
  std::vector<std::string> at_every = {};
};

struct ClaimSpec {
  std::string text;
  std::vector<Assertion> parts;
  std::vector<std::string> separately_for;
};

struct PlannedRun {
  std::size_t case_index = 0;
  std::size_t setup_index = 0;
  std::size_t replicate = 1;
  std::uint64_t seed = 0;
  /// The run's identity: its instance data, algorithm, revision, parameters and seed.
  Digest key;
};

/// A spec with its grid expanded: all that the store keeps of it, and all that analysis sees.
struct Study {
  std::string name;
  std::string title;
  std::vector<std::string> notes;
  std::string command = "run";  ///< The one that repeats it.
  std::string spec_file;
  std::string spec_text;
  std::vector<std::string> overrides;
  std::size_t replicates = 1;
  std::vector<std::string> axes;
  std::vector<Levels> families;
  std::vector<Case> cases;
  std::vector<Setup> setups;
  std::vector<TableSpec> tables;
  std::vector<ClaimSpec> claims;

  /// Every replicate of every setup on every case.
  [[nodiscard]] std::vector<PlannedRun> runs() const;

  [[nodiscard]] PlannedRun run_at(std::size_t case_index, std::size_t setup_index,
                                  std::size_t replicate) const;

  /// The same for all cases made from one file or one generated sample, which are not independent.
  [[nodiscard]] std::string origin_of(std::size_t case_index) const;

  /// Whether the setups ran on different cases, so that their costs cannot be compared directly.
  [[nodiscard]] bool is_race() const;

  /// Whether gaps can be measured, from best-known costs or from reference runs.
  [[nodiscard]] bool has_references() const;

  /// The value of a setting, or null where it does not apply.
  [[nodiscard]] const std::string* case_level(std::size_t index, const std::string& key) const;
  [[nodiscard]] const std::string* setup_level(std::size_t index, const std::string& key) const;
  /// Empty where the setting does not apply.
  [[nodiscard]] std::string level(const PlannedRun& run, const std::string& key) const;

  /// The instance, the algorithm, the axes and the replicate, for messages.
  [[nodiscard]] std::string describe(const PlannedRun& run) const;
};

}  // namespace clrip
