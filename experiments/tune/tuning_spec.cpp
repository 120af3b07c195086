#include "experiments/tune/tuning_spec.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/files/assignments.hpp"
#include "engine/files/yaml.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/overrides.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

const Node& only_algorithm(const Node& spec) {
  const Node& algorithms = spec.at("algorithms");
  if (algorithms.items().size() != 1) algorithms.fail("tuning takes exactly one algorithm");
  return algorithms.items().front();
}

void put(Node& map, const Node& entry) {
  std::erase_if(map.children, [&](const Node& old) { return old.key == entry.key; });
  map.children.push_back(entry);
}

Node& algorithm_in(Node& spec) {
  return std::ranges::find(spec.children, "algorithms", &Node::key)->children.front();
}

void remove_keys(Node& map, const std::vector<std::string>& keys) {
  std::erase_if(map.children,
                [&](const Node& entry) { return std::ranges::count(keys, entry.key) > 0; });
}

std::string flow_yaml(const Node& node) {
  if (node.kind == Node::Kind::scalar) {
    const bool is_plain =
        !node.text.empty() && node.text != "null" && node.text != "-" &&
        node.text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.-") == std::string::npos;
    return is_plain ? node.text : yaml_scalar(node.text);
  }
  std::vector<std::string> parts;
  for (const Node& child : node.children) {
    parts.push_back(
        (node.is_map() ? flow_yaml({.kind = Node::Kind::scalar, .text = child.key}) + ": " : "") +
        flow_yaml(child));
  }
  return node.is_map() ? '{' + join(parts, ", ") + '}' : '[' + join(parts, ", ") + ']';
}

/// Makes the paths that were relative to the spec absolute.
void anchor(Node& node, const fs::path& folder, const std::string& key) {
  const bool is_path = key == "files" || key == "best_known" || key == "depends_on";
  std::error_code ignored;
  const bool names_file = key == "command" && fs::is_regular_file(folder / node.text, ignored);
  if (!node.text.empty() && !node.text.starts_with('~') && (is_path || names_file)) {
    node.text = fs::absolute(folder / node.text).lexically_normal().string();
  }
  for (Node& child : node.children) anchor(child, folder, node.is_map() ? child.key : key);
}

}  // namespace

TuningSpec::TuningSpec(SpecFile file)
    : file_(std::move(file)),
      spec_(read_spec(file_)),
      entry_(only_algorithm(spec_), file_.path.parent_path(), built_in_algorithms()) {
  const Node& tune = spec_.at("tune");
  tune.allow_only({"runs", "test_instances", "seed", "defaults"});
  budget_ = whole_number(tune.at("runs"), 10, 1e7);
  for (const Node* seed : {spec_.find("seed"), tune.find("seed")}) {
    if (seed != nullptr) seed_ = whole_number(*seed);
  }
  read_space(tune);

  Node baseline = spec_;
  remove_keys(baseline, {"tune", "tables", "claims", "samples_for_claims", "optimum"});
  for (const Dimension& dimension : dimensions_)
    remove_keys(algorithm_in(baseline), {dimension.key()});
  for (const Node& value : defaults_) put(algorithm_in(baseline), value);
  baseline_ = make_plan(file_, baseline);
  baseline_.study.command = "tune";
  for (const Dimension& dimension : dimensions_) {
    for (const Node& value : dimension.extremes()) {
      if (!entry_.is_external())
        read_settings(baseline_.solvers.front().algorithm->all_parameters(), {value});
    }
  }
  split_instances(tune);
}

void TuningSpec::read_space(const Node& tune) {
  const Node& name = entry_.parameters().at("name");
  const std::vector<SettingSpec> declared =
      entry_.is_external() ? std::vector<SettingSpec>()
                           : find_algorithm(name.scalar(), name.where).all_parameters();
  if (const Node* defaults = tune.find("defaults")) defaults_ = flatten(*defaults);
  std::vector<std::string> tuned;
  for (const Node& parameter : entry_.parameters().entries()) {
    if (!parameter.is_list() && !parameter.is_map()) {
      fixed_.push_back(parameter);
      continue;
    }
    dimensions_.emplace_back(parameter, declared);
    tuned.push_back(parameter.key);
    if (entry_.is_external() && find_assignment(defaults_, parameter.key) == nullptr) {
      parameter.fail(
          "the winner is tested against the defaults, so give this one under tune.defaults");
    }
  }
  if (dimensions_.empty())
    name.fail("give a parameter to tune, as a list or as {min: ..., max: ...}");
  if (const Node* defaults = tune.find("defaults")) defaults->allow_only(tuned);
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

Assignments TuningSpec::with_values(const Configuration& configuration) const {
  Assignments assignments = fixed_;
  for (std::size_t i = 0; i < dimensions_.size(); ++i)
    assignments.push_back(dimensions_[i].value_at(configuration[i]));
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
  std::vector<std::string> keys;
  for (const Dimension& dimension : dimensions_) keys.push_back(dimension.key());
  study.axes.insert(study.axes.end(), keys.begin(), keys.end());
  study.tables = {{study.name,
                   "Configurations tried; the better ones stayed for more runs",
                   keys,
                   {},
                   {{"runs", "cost", Statistic::count}}}};
  return plan;
}

std::optional<std::pair<Setup, Solver>> TuningSpec::setup_of(const Configuration& configuration) {
  try {
    return entry_.configure(with_values(configuration));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Configuration> TuningSpec::default_configuration() const {
  Configuration configuration;
  for (const Dimension& dimension : dimensions_) {
    const std::optional<double> position =
        dimension.position_of(baseline_.study.setups.front().parameters.at(dimension.key()));
    if (!position) return std::nullopt;
    configuration.push_back(*position);
  }
  return configuration;
}

std::string TuningSpec::describe(const Configuration& configuration) const {
  std::vector<std::string> pairs;
  for (std::size_t i = 0; i < dimensions_.size(); ++i) {
    pairs.push_back(dimensions_[i].key() + '=' + dimensions_[i].value_at(configuration[i]).text);
  }
  return join(pairs, " ");
}

Plan TuningSpec::test_plan(const Configuration& winner) {
  Plan plan = baseline_;
  Study& study = plan.study;
  study.cases = held_back_;
  study.title += ": the winner against the defaults, on instances not tuned on";
  auto [setup, solver] = entry_.configure(with_values(winner));
  study.setups.front().label = "defaults";
  setup.label = "tuned";
  study.setups.push_back(std::move(setup));
  plan.solvers.push_back(std::move(solver));
  std::erase(study.axes, "instance");
  study.axes.emplace_back("algorithm");
  study.claims = {{"The winner, " + describe(winner) + ", is cheaper than the defaults",
                   {{.kind = Assertion::Kind::better,
                     .subject = {{"algorithm", "tuned"}},
                     .rival = {{"algorithm", "defaults"}}}},
                   {}}};
  return plan;
}

std::string TuningSpec::winner_spec(const Configuration& winner) const {
  Node spec = spec_;
  remove_keys(spec, {"tune", "tables", "claims", "samples_for_claims"});
  put(spec, {.kind = Node::Kind::scalar, .key = "name", .text = baseline_.study.name + "-winner"});
  for (const Node& value : with_values(winner)) put(algorithm_in(spec), value);
  anchor(spec, file_.path.parent_path(), "");
  std::string text = "# The winner of 'clrip tune'.\n";
  for (const std::string& key : spec_keys()) {
    if (const Node* entry = spec.find(key)) text += fmt::format("{}: {}\n", key, flow_yaml(*entry));
  }
  return text;
}

}  // namespace clrip
