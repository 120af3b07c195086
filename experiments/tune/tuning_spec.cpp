#include "experiments/tune/tuning_spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/files/documents/assignments.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/spec_writer.hpp"

namespace clrip {
namespace {

void put(Node& map, const Node& entry) {
  std::erase_if(map.children, [&](const Node& old) { return old.key == entry.key; });
  map.children.push_back(entry);
}

void remove_keys(Node& map, const std::vector<std::string>& keys) {
  std::erase_if(map.children,
                [&](const Node& entry) { return std::ranges::count(keys, entry.key) > 0; });
}

/// An entry with a list of names stands for one entry of each.
std::vector<Node> entries_of(const Node& spec) {
  std::vector<Node> entries;
  for (const Node& entry : spec.at("algorithms").items()) {
    for (Node name : entry.at("name").items()) {
      name.key = "name";
      put(entries.emplace_back(entry), name);
    }
  }
  return entries;
}

}  // namespace

std::string TuningBudget::text(double part) const {
  return is_cpu_time ? fmt::format("{:.1f} CPU seconds", part)
                     : counted(static_cast<std::size_t>(part), "run");
}

TuningSpec::TuningSpec(SpecFile file)
    : file_(std::move(file)), whole_(read_spec(file_)), exclusions_(spec_) {
  const Node& tune = spec_.at("tune");
  tune.allow_only({"runs", "cpu_seconds", "test_instances", "seed", "defaults"});
  if (const Node* rule = spec_.find("until_decided"); rule != nullptr && rule->is_map())
    rule->fail("does not go with 'tune', which ends at its budget");
  read_budget(tune);
  for (const Node* seed : {spec_.find("seed"), tune.find("seed")}) {
    if (seed != nullptr) seed_ = whole_number(*seed);
  }
  const Node* defaults = tune.find("defaults");
  std::vector<Node> at_defaults;
  for (const Node& entry : entries_of(spec_))
    at_defaults.push_back(
        add_space(entry, defaults == nullptr ? Assignments() : flatten(*defaults)));
  if (tuned_keys().empty())
    spec_.at("algorithms")
        .items()
        .front()
        .at("name")
        .fail("give a parameter to tune, as a list or as {min: ..., max: ...}");
  if (defaults != nullptr) defaults->allow_only(tuned_keys());
  plan_baseline(at_defaults);
  split_instances(tune);
}

void TuningSpec::read_budget(const Node& tune) {
  const Node* seconds = tune.find("cpu_seconds");
  if ((seconds == nullptr) == (tune.find("runs") == nullptr))
    tune.fail("give either runs or cpu_seconds");
  budget_ = seconds != nullptr
                ? TuningBudget{positive_amount(*seconds), true}
                : TuningBudget{static_cast<double>(whole_number(tune.at("runs"), 10, 1e7))};
}

Node TuningSpec::add_space(const Node& entry, const Assignments& defaults) {
  Space& space = spaces_.emplace_back(Space{{entry, whole_}});
  const Node& name = entry.at("name");
  const std::vector<SettingSpec> declared =
      space.entry.external() != nullptr
          ? std::vector<SettingSpec>()
          : all_parameters(whole_.catalogue.find(name.scalar(), name.where));
  Node at_defaults = entry;
  for (const Node& parameter : space.entry.parameters().entries()) {
    if (!parameter.is_list() && !parameter.is_map()) {
      space.fixed.push_back(parameter);
      continue;
    }
    const Dimension& dimension = space.dimensions.emplace_back(parameter, declared);
    remove_keys(at_defaults, {parameter.key});
    if (const Node* value = find_assignment(defaults, parameter.key)) {
      put(at_defaults, *value);
    } else if (space.entry.external() != nullptr) {
      parameter.fail(
          "the winner is tested against the defaults, so give this one under tune.defaults");
    }
    if (space.entry.external() == nullptr) read_settings(declared, dimension.extremes());
  }
  return at_defaults;
}

/// Planning each entry checks it against every instance. `exclude` is for the configurations only.
void TuningSpec::plan_baseline(const std::vector<Node>& at_defaults) {
  Node baseline = spec_;
  remove_keys(baseline, {"tune", "tables", "claims", "samples_for_claims", "optimum", "exclude"});
  std::vector<EntryFacts> entries(spaces_.size());
  for (std::size_t i = spaces_.size(); i-- > 0;) {
    std::ranges::find(baseline.children, "algorithms", &Node::key)->children = {at_defaults[i]};
    baseline_ = make_plan(file_, Spec{baseline, whole_.catalogue, whole_.folder, whole_.python});
    spaces_[i].defaults = baseline_.study.setups.front();
    entries[i] = baseline_.study.entries.front();
    exclusions_.removes(levels_of(spaces_[i].defaults));
  }
  exclusions_.check(false);
  Study& study = baseline_.study;
  study.entries = std::move(entries);
  study.spec_without_algorithms = spec_without_algorithms(spec_, whole_.folder);
  study.command = "tune";
  study.title = text_or(spec_, "title", "Tuning " + listed(tuned_keys()));
  study.part_of = text_or(spec_, "part_of", study.title);
}

/// All sizes and models of one sample, or of one file, go to the same side. The hash of its name
/// decides which, so that the order of the files does not.
void TuningSpec::split_instances(const Node& tune) {
  const Study& study = baseline_.study;
  std::set<Digest> origins;
  for (std::size_t i = 0; i < study.cases.size(); ++i)
    origins.insert(Digest::of(study.origin_of(i)));
  if (origins.size() < 2)
    spec_.at("instances")
        .fail("tuning needs two independent instances or more, to hold some back; raise count");
  const Node* given = tune.find("test_instances");
  const std::size_t held = given == nullptr
                               ? std::max<std::size_t>(1, origins.size() / 3)
                               : whole_number(*given, 1, static_cast<double>(origins.size() - 1));
  const Digest first_for_training = *std::next(origins.begin(), static_cast<std::ptrdiff_t>(held));
  for (std::size_t i = 0; i < study.cases.size(); ++i) {
    (Digest::of(study.origin_of(i)) < first_for_training ? held_back_ : training_)
        .push_back(study.cases[i]);
  }
}

std::vector<std::string> TuningSpec::tuned_keys() const {
  std::vector<std::string> keys;
  if (spaces_.size() > 1) keys.emplace_back("algorithm");
  for (const Space& space : spaces_) {
    for (const Dimension& dimension : space.dimensions) {
      if (std::ranges::count(keys, dimension.key()) == 0) keys.push_back(dimension.key());
    }
  }
  return keys;
}

Assignments TuningSpec::with_values(const Configuration& configuration) const {
  const Space& space = spaces_[configuration.entry];
  Assignments assignments = space.fixed;
  for (std::size_t i = 0; i < space.dimensions.size(); ++i)
    assignments.push_back(space.dimensions[i].value_at(configuration.positions[i]));
  return assignments;
}

Plan TuningSpec::training_plan() const {
  Plan plan = baseline_;
  Study& study = plan.study;
  study.cases = training_;
  study.setups.clear();
  plan.solvers.clear();
  study.name += "-race";
  study.title += ": the race";
  const std::vector<std::string> keys = tuned_keys();
  study.axes.insert(study.axes.end(), keys.begin(), keys.end());
  study.tables = {{study.name,
                   "Configurations tried; the better ones stayed for more runs",
                   keys,
                   {},
                   {{"runs", "cost", Statistic::count}}}};
  return plan;
}

std::optional<std::pair<Setup, Solver>> TuningSpec::setup_of(
    const Configuration& configuration) try {
  auto made = spaces_[configuration.entry].entry.configure(with_values(configuration));
  made.first.entry = configuration.entry;
  if (exclusions_.removes(levels_of(made.first)) || made.second.conflict()) return std::nullopt;
  return made;
} catch (const InputError&) {
  return std::nullopt;  // A value inside a range can still be one that an external solver's limit
                        // refuses.
}

std::optional<Configuration> TuningSpec::default_configuration(std::size_t entry) const {
  Configuration configuration{entry};
  for (const Dimension& dimension : dimensions(entry)) {
    const std::optional<double> position =
        dimension.position_of(spaces_[entry].defaults.parameters.at(dimension.key()));
    if (!position) return std::nullopt;
    configuration.positions.push_back(*position);
  }
  return configuration;
}

std::string TuningSpec::describe(const Configuration& configuration) const {
  const Space& space = spaces_[configuration.entry];
  std::vector<std::string> words;
  if (spaces_.size() > 1) words.push_back(space.defaults.label);
  for (std::size_t i = 0; i < space.dimensions.size(); ++i)
    words.push_back(space.dimensions[i].key() + '=' +
                    space.dimensions[i].value_at(configuration.positions[i]).text);
  return join(words, " ");
}

Plan TuningSpec::test_plan(const Configuration& winner) {
  Plan plan = baseline_;
  Study& study = plan.study;
  study.cases = held_back_;
  study.title += ": the winner against the defaults, on instances not tuned on";
  auto [setup, solver] = setup_of(winner).value();
  study.setups.front().label = "defaults";
  setup.label = "tuned";
  study.setups.push_back(std::move(setup));
  plan.solvers.push_back(std::move(solver));
  std::erase(study.axes, "instance");
  study.axes.emplace_back("algorithm");
  const std::string rival =
      spaces_.size() > 1 ? "the defaults of " + spaces_.front().defaults.label : "the defaults";
  study.claims = {{"The winner, " + describe(winner) + ", is cheaper than " + rival,
                   {{.kind = Assertion::Kind::better,
                     .subject = {{"algorithm", "tuned"}},
                     .rival = {{"algorithm", "defaults"}}}},
                   {}}};
  return plan;
}

std::string TuningSpec::winner_spec(const Configuration& winner) {
  Study study = training_plan().study;
  study.setups = {setup_of(winner).value().first};
  return "# The winner of 'clrip tune'.\n" +
         study.spec_running(0, baseline_.study.name + "-winner");
}

}  // namespace clrip
