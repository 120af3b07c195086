#include "experiments/spec/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "engine/configure.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "experiments/features.hpp"
#include "experiments/spec/best_known.hpp"
#include "experiments/spec/claim_specs.hpp"
#include "experiments/spec/exclusions.hpp"
#include "experiments/spec/instance_names.hpp"
#include "experiments/spec/spec_writer.hpp"
#include "experiments/spec/table_specs.hpp"
#include "system/sharing.hpp"

namespace clrip {
namespace {

constexpr std::size_t max_runs = 10'000'000;

/// From the sites' positions alone, so that runs under other costs and algorithms are paired.
/// Replicates count up from it, and stay within the 32-bit seeds that other solvers take.
std::uint64_t first_seed_of(const Instance& instance, std::uint64_t spec_seed) {
  std::string geometry = std::to_string(spec_seed);
  for (const std::size_t node : nodes_in_file_order(instance)) {
    const Point at = position_of(instance, node);
    geometry += instance.has_positions ? fmt::format(" {} {}", at.x, at.y)
                                       : fmt::format(" {}", reference_distance(instance, 0, node));
  }
  return Digest::of(geometry).low % 2'000'000'000;
}

/// For a spec that has no title, such as "72 settings of eea on 8 instances".
std::string title_from_content(const Study& study) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> labels;
  std::size_t settings = 0;
  for (const Setup& setup : study.setups) {
    if (setup.is_reference) continue;
    ++settings;
    if (std::ranges::count(labels, setup.label) == 0) labels.push_back(setup.label);
  }
  const std::string subject =
      labels.size() > most_named ? counted(labels.size(), "algorithm") : listed(labels);
  return (settings > labels.size() ? counted(settings, "setting") + " of " : "") + subject +
         " on " +
         (study.cases.size() == 1
              ? study.cases.front().name
              : (study.is_sequential() ? "up to " : "") + counted(study.cases.size(), "instance"));
}

/// An external solver's numbers stay as they were typed. Within one entry, 1 and 1.0 may even be
/// two settings, since they differ in their type.
void find_common_spellings(std::vector<Setup>& setups) {
  using Spellings = std::map<std::string, std::set<std::string>>;  // By the entries' labels.
  std::map<std::pair<std::string, double>, Spellings> uses;
  const auto for_each_number = [&](const auto& use) {
    for (Setup& setup : setups) {
      for (const auto& [key, text] : setup.parameters) {
        const std::optional<double> number = parse_number(text);
        if (number && !setup.literals.contains(key)) use(setup, key, *number, uses[{key, *number}]);
      }
    }
  };
  if (std::ranges::none_of(setups, &Setup::is_external)) return;
  for_each_number([](Setup& setup, const std::string& key, double /*number*/, Spellings& all) {
    all[setup.label].insert(setup.parameters.at(key));
  });
  for_each_number([](Setup& setup, const std::string& key, double number, const Spellings& all) {
    const std::set<std::string>& own = all.at(setup.label);
    const auto differs = [&](const auto& other) { return other.second != own; };
    if (setup.is_external() && own.size() == 1 && std::ranges::any_of(all, differs))
      setup.common_spellings[key] = format_number(number);
  });
}

class Planner {
 public:
  Planner(const SpecFile& file, Spec spec)
      : file_(file), whole_(std::move(spec)), exclusions_(spec_) {}

  Plan plan() && {
    if (const Node* tune = spec_.find("tune")) tune->fail("this spec is for 'clrip tune'");
    read_heading();
    const Node* given_seed = spec_.find("seed");
    const std::uint64_t seed = given_seed == nullptr ? 1 : whole_number(*given_seed);
    if (const Node* count = spec_.find("replicates"))
      study_.replicates = whole_number(*count, 1, max_runs);
    if (const Node* count = spec_.find("samples_for_claims"))
      samples_for_claims_ = whole_number(*count, 1, 1e6);
    if (const Node* slurm = spec_.find("slurm")) {
      slurm->allow_only(SlurmOptions::keys());
      for (const Node& option : slurm->entries()) plan_.slurm.set(option);
    }
    std::vector<AlgorithmEntry> entries;
    for (const Node& entry : spec_.at("algorithms").items()) entries.emplace_back(entry, whole_);
    check_size(entries);
    for (AlgorithmEntry& entry : entries) add_setups(entry);
    find_common_spellings(study_.setups);
    plan_.sources = read_sources(spec_, whole_.folder, seed, instance_grid_);
    apply_exclusions_to_instances();
    for (const InstanceSource& source : plan_.sources) study_.families.push_back(source.levels);
    find_axes();
    if (const Node* optimum = spec_.find("optimum")) add_reference(*optimum);
    add_cases(seed);
    if (const Node* rule = spec_.find("until_decided")) take_turns(*rule);
    if (const Node* file = spec_.find("best_known"))
      attach_best_known(*file, whole_.folder, plan_.sources, study_.cases);
    if (study_.title.empty()) study_.title = title_from_content(study_);
    const Selectors selectors(study_);
    if (const Node* tables = spec_.find("tables")) {
      study_.tables = read_tables(*tables, study_, selectors);
    }
    if (const Node* claims = spec_.find("claims")) study_.claims = read_claims(*claims, selectors);
    return std::move(plan_);
  }

 private:
  void read_heading() {
    study_.name = text_or(spec_, "name", file_.path.stem().string());
    study_.title = text_or(spec_, "title", "");
    study_.part_of = text_or(spec_, "part_of", "");
    if (const Node* gap = spec_.find("target_gap")) study_.target_gap = amount(*gap);
    if (const Node* rate = spec_.find("max_failure_rate")) {
      study_.max_failure_rate = amount(*rate);
      if (study_.max_failure_rate > 1)
        rate->fail("expected a share from 0 to 1, such as 0.02 for 2%");
    }
    study_.spec_without_algorithms = spec_without_algorithms(spec_, whole_.folder);
    if (const Node* notes = spec_.find("notes")) {
      for (const Node& note : notes->items()) study_.notes.emplace_back(trim(note.scalar()));
    }
    study_.source = text_or(spec_, "source", "");
    if (const Node* series = spec_.find("series")) study_.has_series = flag_of(*series);
    if (const Node* brief = spec_.find("brief")) study_.is_brief = flag_of(*brief);
    study_.spec_file = file_.path.string();
    study_.spec_text = file_.text;
    study_.overrides = file_.overrides;
    std::error_code is_gone;
    study_.working_folder = std::filesystem::current_path(is_gone);
  }

  void add_setups(AlgorithmEntry& entry) {
    std::string described;  // A list of names makes one entry into several.
    for (Assignments& assignments : algorithm_grid_.expand(entry.parameters())) {
      auto [setup, solver] = entry.configure(std::move(assignments));
      if (exclusions_.removes(levels_of(setup))) continue;
      if (const auto conflict = solver.conflict())
        solver.where.fail(
            *conflict + exclusion_hint(setup.parameters, algorithm_grid_.listed_keys(), *conflict));
      if (std::exchange(described, setup.algorithm) != setup.algorithm)
        study_.entries.push_back(entry.facts());
      setup.entry = study_.entries.size() - 1;
      const std::string identity =
          fmt::format("{} {} {}", setup.algorithm, setup.revision, setup.parameter_text());
      if (!known_setups_.emplace(setup.label, identity).second) continue;
      study_.setups.push_back(std::move(setup));
      plan_.solvers.push_back(std::move(solver));
    }
  }

  /// A rule on instances alone removes them. One that also names a parameter keeps that setup off
  /// them.
  void apply_exclusions_to_instances() {
    if (exclusions_.empty()) return;
    const auto levels_of_source = [](const InstanceSource& source) {
      Levels levels = source.levels;
      if (!source.own_name.empty()) levels["instance"] = source.own_name;
      return levels;
    };
    std::erase_if(plan_.sources, [&](const InstanceSource& source) {
      return exclusions_.removes(levels_of_source(source));
    });
    bool has_a_cell = false;
    for (std::size_t family = 0; family < plan_.sources.size(); ++family) {
      const Levels of_instance = levels_of_source(plan_.sources[family]);
      for (Setup& setup : study_.setups) {
        Levels both = levels_of(setup);
        both.insert(of_instance.begin(), of_instance.end());
        if (exclusions_.removes(both)) setup.excluded_families.insert(family);
        has_a_cell = has_a_cell || !setup.excluded_families.contains(family);
      }
    }
    // --set may take a level away on purpose, and leave a rule with nothing to remove.
    exclusions_.check(file_.overrides.empty());
    if (!has_a_cell) spec_.at("exclude").fail("leaves no cell of the grid");
  }

  /// `true`, or the parameters of `exact`. The time limit keeps one hard instance from stalling a
  /// study.
  void add_reference(const Node& optimum) {
    Assignments assignments = {parse_assignment("name=exact", "optimum"),
                               parse_assignment("time_limit=60", "optimum")};
    if (optimum.is_map()) {
      std::ranges::copy(flatten(optimum), std::back_inserter(assignments));
    } else if (!flag_of(optimum)) {
      return;
    }
    AlgorithmEntry entry({.kind = Node::Kind::map, .children = assignments, .where = optimum.where},
                         whole_);
    auto [setup, solver] = entry.configure(assignments);
    setup.label = "optimum";
    setup.is_reference = true;
    study_.setups.push_back(std::move(setup));
    plan_.solvers.push_back(std::move(solver));
  }

  void find_axes() {
    const auto has_name = [](const InstanceSource& one) { return !one.own_name.empty(); };
    if (std::ranges::any_of(plan_.sources, &InstanceSource::is_file) ||
        std::ranges::any_of(plan_.sources, has_name))
      study_.axes.emplace_back("instance");
    // Names tell their entries apart, so the keys that only differ between entries need not.
    std::map<std::string, std::vector<Levels>> by_name;
    const bool are_named = std::ranges::all_of(
        plan_.sources, [&](const InstanceSource& one) { return one.family && has_name(one); });
    for (const InstanceSource& one : plan_.sources)
      by_name[are_named ? one.own_name : ""].push_back(one.levels);
    for (const auto& [name, families] : by_name) {
      for (std::string& axis : instance_grid_.axes_among(families)) {
        if (std::ranges::count(study_.axes, axis) == 0) study_.axes.push_back(std::move(axis));
      }
    }
    std::vector<Levels> parameters;
    std::set<std::string> labels;
    for (const Setup& setup : study_.setups) {
      parameters.emplace_back(setup.common_spellings)
          .insert(setup.parameters.begin(), setup.parameters.end());
      labels.insert(setup.label);
    }
    if (labels.size() > 1) study_.axes.emplace_back("algorithm");
    std::ranges::copy(algorithm_grid_.axes_among(parameters), std::back_inserter(study_.axes));
  }

  /// Counts before anything is built, so that a runaway plan is refused at once.
  void check_size(const std::vector<AlgorithmEntry>& entries) const {
    double setups = 0;
    for (const AlgorithmEntry& entry : entries) setups += Grid::size(entry.parameters());
    if (setups > max_combinations) {
      spec_.at("algorithms")
          .fail(fmt::format("past the limit of {} combinations", max_combinations));
    }
    const InstanceCount count = count_instances(spec_, whole_.folder);
    const double further = count.generated_kinds * static_cast<double>(samples_for_claims_ - 1);
    const double runs =
        (count.instances * static_cast<double>(study_.replicates) + further) * setups;
    if (runs > max_runs) {
      spec_.fail(fmt::format("the plan has {:.0f} runs, past the limit of {}", runs, max_runs));
    }
  }

  void add_cases(std::uint64_t seed) {
    std::vector<Case> cases;
    std::vector<std::size_t> kinds;
    std::map<Levels, std::size_t> first_with_levels;
    for (std::size_t family = 0; family < plan_.sources.size(); ++family) {
      const InstanceSource& source = plan_.sources[family];
      // A value listed twice names the same instances, which must not count twice as evidence.
      kinds.push_back(
          source.is_file ? family : first_with_levels.emplace(source.levels, family).first->second);
      const std::size_t samples = source.is_file ? 1 : std::max(source.count, samples_for_claims_);
      for (std::size_t sample = 1; sample <= samples; ++sample) {
        cases.push_back({.name = "",
                         .family = family,
                         .sample = sample,
                         .instance = {},
                         .network = source.network,
                         .is_further = sample > source.count});
      }
    }
    share_out(cases.size(), [&](std::size_t index) {
      Case& one = cases[index];
      Instance instance = plan_.sources[one.family].make(one.sample);
      check_solvable(instance, one.family);
      one.name = std::exchange(instance.name, "");
      one.instance = Digest::of(instance_to_yaml(instance));
      one.first_seed = first_seed_of(instance, seed);
      one.features = features_of(instance);
    });
    std::set<std::pair<std::size_t, Digest>> known;
    for (Case& one : cases) {
      if (known.emplace(kinds[one.family], Digest::of(one.name + one.instance.hex())).second)
        study_.cases.push_back(std::move(one));
    }
    give_distinct_names(plan_.sources, study_.cases);
  }

  /// Numbers the independent instances. A higher `count` only adds numbers at the end.
  void take_turns(const Node& rule) {
    if (!rule.is_map() && says_none(rule)) return;
    rule.allow_only({"margin", "min_instances"});
    if (const Node* least = rule.find("min_instances"))
      study_.least_turns = whole_number(*least, 1, max_runs);
    study_.margin = positive_amount(rule.at("margin"));
    if (const Node* samples = spec_.find("samples_for_claims"))
      samples->fail("does not go with until_decided, which takes as many as the claims need");
    std::map<std::string, std::size_t> turns;
    std::vector<double> samples(study_.cases.size());
    std::ranges::transform(study_.cases, samples.begin(),
                           [](const Case& one) { return static_cast<double>(one.sample); });
    for (const std::size_t index : rising_order(samples))
      study_.cases[index].turn = turns.emplace(study_.origin_of(index), turns.size()).first->second;
    study_.most_turns = turns.size();
  }

  void check_solvable(const Instance& instance, std::size_t family) const {
    const InstanceSource& source = plan_.sources[family];
    const auto refuse = [&](const Location& where, const std::string& cause,
                            const std::string& hint) {
      where.fail(fmt::format("instance {}: {}{}", in_quotes(instance.name), cause, hint));
    };
    if (const auto flaw = find_flaw(instance))
      refuse(source.where, *flaw,
             exclusion_hint(source.levels, instance_grid_.listed_keys(), *flaw));
    const Algorithm* checked = nullptr;
    std::set<std::filesystem::path> starts;
    for (std::size_t i = 0; i < plan_.solvers.size(); ++i) {
      const Solver& solver = plan_.solvers[i];
      if (study_.setups[i].excluded_families.contains(family)) continue;
      if (const auto start = start_file_in(*solver.algorithm, solver.settings);
          start && starts.insert(*start).second)
        with_start_read(*solver.algorithm, solver.settings, instance);
      if (std::exchange(checked, solver.algorithm.get()) == solver.algorithm.get()) continue;
      if (const auto reason = find_unsupported(*checked, instance))
        refuse(solver.where, *reason, "");
    }
  }

  const SpecFile& file_;
  Spec whole_;
  const Node& spec_ = whole_.document;
  Exclusions exclusions_;
  std::size_t samples_for_claims_ = 1;
  Grid instance_grid_;
  Grid algorithm_grid_;
  std::set<std::pair<std::string, std::string>> known_setups_;
  Plan plan_;
  Study& study_ = plan_.study;
};

}  // namespace

Instance Plan::instance_of(std::size_t case_index) const {
  const Case& one = study.cases[case_index];
  Instance instance = sources[one.family].make(one.sample);
  instance.name = one.name;
  return instance;
}

Plan make_plan(const SpecFile& file, Catalogue catalogue) {
  return make_plan(file, read_spec(file, std::move(catalogue)));
}

Plan make_plan(const SpecFile& file, Spec spec) {
  return Planner(file, std::move(spec)).plan();
}

}  // namespace clrip
