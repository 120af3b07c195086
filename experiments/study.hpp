#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/support/digest.hpp"
#include "engine/support/names.hpp"

namespace clrip {

/// Settings by name, each value in its canonical text.
using Levels = std::map<std::string, std::string>;

/// Equal as text or as numbers, so that 0.30 selects 0.3.
bool same_level(const std::string& first, const std::string& second);

/// Whether an external solver may not give this name to a parameter of its own. Only the names that
/// had a meaning in the first release are reserved, since specs may already use any other.
bool is_reserved_name(const std::string& name);

inline constexpr std::size_t all_turns = ~std::size_t{0};

/// One instance under one model.
struct Case {
  std::string name;
  std::size_t family = 0;  ///< Its other settings, in Study::families.
  std::size_t sample = 1;
  Digest instance;
  std::uint64_t first_seed = 0;
  std::optional<double> best_known = std::nullopt;
  /// For a file that shares its retailers with others, the name that stands for them all.
  std::string network = {};
  /// Added by `samples_for_claims`. It gets one replicate and no optimum, and is in no table.
  bool is_further = false;
  /// In the order of `instance_features`. Empty in a study that was stored before they were added.
  std::vector<double> features = {};
  /// Under `until_decided`, how many independent instances come before this one.
  std::size_t turn = 0;
  std::optional<double> proven_bound = std::nullopt;  ///< As the file of best-known costs lists it.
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
  /// The parameters that are later additions and have their defaults. They do not identify a run.
  std::set<std::string> unstated = {};
  /// The kinds of instance, as indices of Study::families, on which `exclude` keeps it from
  /// running.
  std::set<std::size_t> excluded_families = {};
  std::size_t entry = 0;  ///< The entry of the spec that it comes from, in Study::entries.
  /// Under `until_decided`, it runs on the cases whose `turn` is below this.
  std::size_t reach = all_turns;
  /// An external solver's parameters whose text alone does not tell their type, as a spec has them:
  /// `"007"`, or `[[1, 2]]` for a list.
  Levels literals = {};
  /// Its numbers that another entry spells otherwise, such as 1e2 and 100, in the spelling that
  /// makes them one level.
  Levels common_spellings = {};

  /// An external solver's revision is a hash with an x before it; any other starts with a number.
  [[nodiscard]] bool is_external() const { return revision.starts_with('x'); }

  /// A parameter's value in a form that tells its type.
  [[nodiscard]] const std::string& literal(const std::string& key) const;

  /// The "key=value" pairs that identify it, sorted.
  [[nodiscard]] std::string parameter_text() const;
};

/// What the analysis needs to know of an entry of the spec's `algorithms`, to advise on its
/// settings.
struct EntryFacts {
  std::string command = {};  ///< As command_of writes it.
  Levels defaults = {};      ///< Of its parameters, where it has any.
  /// The ends of their ranges, beyond which no grid can go.
  Levels least = {};
  Levels greatest = {};
};

/// How a column sums up an instance's runs. `of_best` is the value in the cheapest run.
enum class Statistic { mean, best, worst, median, sd, count, of_best };
inline constexpr Names<Statistic, 7> statistics{
    {"mean", "best", "worst", "median", "sd", "count", "of_best"}};

/// A column of a table, as docs/specs.md describes it.
struct ColumnSpec {
  std::string title;
  std::string value = "cost";
  Statistic statistic = Statistic::mean;
  Levels where = {};
  Levels improvement_over = {};
  std::string published = {};  ///< Names a figure in the table's published rows.
  /// Names such a figure too. The column then shows how far ours lie from it, in per cent.
  std::string distance_from = {};
  std::size_t block = 1;  ///< Readers get a table for each.
};

struct TableSpec {
  std::string name;
  std::string title;
  std::vector<std::string> rows;
  Levels where = {};
  std::vector<ColumnSpec> columns = {};
  std::vector<Levels> published = {};
  /// The settings that tell the published rows apart, where those are not `rows`.
  std::vector<std::string> published_by = {};

  [[nodiscard]] const std::vector<std::string>& published_keys() const {
    return published_by.empty() ? rows : published_by;
  }
};

/// One part of a claim: that `subject` is best, or better than `rival`, or that the value falls or
/// rises along `axis`.
struct Assertion {
  enum class Kind { best, better, falls, rises };
  static constexpr Names<Kind, 4> kinds{{"best", "better", "falls", "rises"}};

  Kind kind = Kind::best;
  std::string value = "cost";
  Levels subject = {};
  Levels rival = {};
  std::string axis = {};
  std::map<std::string, std::vector<std::string>> where = {};
  std::vector<std::string> at_every = {};
  /// The sizes of effect that the claim's source reports, each above 0. The least one is tested.
  std::vector<double> reported = {};
  /// Two settings whose difference is within this count as the same; 0 for no such margin.
  double margin = 0;

  [[nodiscard]] bool is_trend() const { return kind == Kind::falls || kind == Kind::rises; }
};

struct ClaimSpec {
  std::string text;
  std::vector<Assertion> parts;
  std::vector<std::string> separately_for;
  std::string name = {};          ///< A short heading for its column in a grid of verdicts.
  std::string not_testable = {};  ///< If set, the reason why no run can test it.
};

/// One replicate of one setup on one case. The indices are into its study.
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
  std::string source = {};  ///< What to call the origin of the claims' reported figures.
  /// Whether to print only the spec's own tables and one line for each claim.
  bool is_brief = false;
  std::string part_of = {};  ///< A title for a report of this study together with others.
  double target_gap =
      -1;  ///< In per cent, for the figure of runs that reach it; below 0 to choose one.
  /// These two are empty in a study that was stored before they were added.
  std::vector<EntryFacts> entries = {};
  std::string spec_without_algorithms = {};
  /// Under `until_decided`, the independent instances that it may use; otherwise 0. Its cases are
  /// then only those that it has reached.
  std::size_t most_turns = 0;
  double margin = 0;  ///< Of `until_decided`, in per cent.
  /// Where clrip was started, which `spec_file` and `overrides` are relative to.
  std::string working_folder = {};
  std::size_t least_turns = 0;   ///< `min_instances` of `until_decided`; 0 where that is not given.
  double max_failure_rate = -1;  ///< Below 0 where it is not given.
  bool has_series = false;
  std::string notice = {};  ///< What a reader must know before any of its results.

  /// Whether its results decide how many runs it does, so that its tests must allow for that.
  [[nodiscard]] bool is_sequential() const { return most_turns > 0; }

  /// The instances on which every setting of such a study runs.
  [[nodiscard]] std::size_t turns_at_first_look() const;

  /// Every replicate of every setup on every case.
  [[nodiscard]] std::vector<PlannedRun> runs() const;

  [[nodiscard]] PlannedRun run_at(std::size_t case_index, std::size_t setup_index,
                                  std::size_t replicate) const;

  /// The same for all cases made from one network or one generated sample. Such cases are not
  /// independent, so statistics count them as one unit.
  [[nodiscard]] std::string origin_of(std::size_t case_index) const;

  /// Whether the plan gives this case a cost to measure gaps from.
  [[nodiscard]] bool has_reference(std::size_t case_index) const;

  /// Whether it is a tuning's race. Its setups ran on different cases, so that their costs cannot
  /// be compared directly.
  [[nodiscard]] bool is_race() const;

  /// Whether gaps can be measured, from best-known costs or from reference runs.
  [[nodiscard]] bool has_references() const;

  /// The value of a setting, or null where it does not apply.
  [[nodiscard]] const std::string* case_level(std::size_t index, const std::string& key) const;
  [[nodiscard]] const std::string* setup_level(std::size_t index, const std::string& key) const;
  /// Empty where the setting does not apply.
  [[nodiscard]] std::string level(const PlannedRun& run, const std::string& key) const;

  /// The setup as an entry of a spec, such as "{name: eea, grid: 5}". It leaves out the parameters
  /// that have their defaults and are not axes. `changes` have other values for some, as YAML.
  [[nodiscard]] std::string entry_text(std::size_t setup_index, const Levels& changes = {}) const;

  /// A whole spec that runs that setup alone, from any folder; empty for a study that is too old.
  [[nodiscard]] std::string spec_running(std::size_t setup_index, const std::string& new_name,
                                         const Levels& changes = {}) const;

  /// The instance, the algorithm, the axes and the replicate, for messages.
  [[nodiscard]] std::string describe(const PlannedRun& run) const;
};

}  // namespace clrip
