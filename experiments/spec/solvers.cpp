#include "experiments/spec/solvers.hpp"

#include <algorithm>

#include "engine/configure.hpp"
#include "engine/support/text.hpp"
#include "experiments/external/command_solver.hpp"
#include "experiments/external/python_solver.hpp"
#include "experiments/spec/sources.hpp"
#include "experiments/spec/spec_writer.hpp"

namespace clrip {
namespace {

std::optional<Node> take(Assignments& assignments, std::string_view key) {
  const auto found = std::ranges::find(assignments, key, &Node::key);
  if (found == assignments.end()) return std::nullopt;
  Node node = std::move(*found);
  assignments.erase(found);
  return node;
}

/// The key that makes the entry an external solver, or nothing. A program or a plug-in may have a
/// parameter of its own that is named `python`.
std::string external_key_of(const Node& entry, const Catalogue& catalogue) {
  if (entry.find("command") != nullptr) return "command";
  const auto declares_it = [&](const Algorithm& algorithm) {
    return std::ranges::count(entry.at("name").items(), algorithm.name, &Node::text) > 0 &&
           std::ranges::count(algorithm.parameters, "python", &SettingSpec::name) > 0;
  };
  const bool is_python =
      entry.find("python") != nullptr && std::ranges::none_of(catalogue.algorithms(), declares_it);
  return is_python ? "python" : "";
}

}  // namespace

bool Solver::needs_worker() const {
  return !external && (!plugins.empty() || has_memory_limit(settings));
}

std::string Solver::check_files() const {
  return external ? external->check_files()
                  : check_plugins(plugins) + (start ? start->check() : "");
}

AlgorithmEntry::AlgorithmEntry(Node entry, const Spec& spec)
    : entry_(std::move(entry)), catalogue_(&spec.catalogue), folder_(spec.folder) {
  const Node& name = entry_.at("name");
  const std::string kind = external_key_of(entry_, *catalogue_);
  if (kind.empty()) return;
  if (std::ranges::count(catalogue_->algorithms(), name.scalar(), &Algorithm::name) > 0) {
    name.fail(in_quotes(name.text) +
              " is built in, or a plug-in's; give the external solver another name");
  }
  if (kind == "command") {
    external_ = std::make_shared<CommandSolver>(entry_, spec.folder);
  } else {
    external_ = std::make_shared<PythonSolver>(entry_, spec.folder, spec.python);
  }
  command_ = command_of(entry_, kind, spec.folder);
  latest_ = std::make_shared<Algorithm>(ExternalSolver::as_algorithm(name.text));
  std::erase_if(entry_.children,
                [&](const Node& child) { return child.key == kind || child.key == "depends_on"; });
}

std::pair<Setup, Solver> AlgorithmEntry::configure(Assignments assignments) {
  const std::optional<Node> name = take(assignments, "name");
  if (!name) entry_.at("name").fail("expected the name of an algorithm");
  if (!latest_ || latest_->name != name->scalar()) {
    latest_ = std::make_shared<Algorithm>(catalogue_->find(name->scalar(), name->where));
  }
  const std::optional<Node> label = take(assignments, "label");
  Setup setup{label ? label->scalar() : latest_->name, latest_->name, "",
              external_ ? external_->take_parameters(assignments) : Levels{}};
  Solver solver{latest_, external_, read_settings(all_parameters(*latest_), assignments),
                entry_.where};
  if (!external_) solver.plugins = catalogue_->plugins_behind(*latest_, solver.settings);
  setup.revision = external_ ? external_->revision() : revision_of(*latest_, solver.plugins);
  setup.parameters.merge(levels_of(solver.settings.values()));
  for (const SettingSpec& parameter : all_parameters(*latest_)) {
    if (parameter.is_unstated(solver.settings.at(parameter.name)))
      setup.unstated.insert(parameter.name);
  }
  if (start_file_in(*latest_, solver.settings))
    take_start(*find_assignment(assignments, start_key_of(*latest_).value()), setup, solver);
  return {std::move(setup), std::move(solver)};
}

/// The file's content is part of a run's identity, as a plug-in's is. Its name is not.
void AlgorithmEntry::take_start(const Node& name, Setup& setup, Solver& solver) const {
  const std::filesystem::path file =
      std::filesystem::absolute(folder_ / name.text).lexically_normal();
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
    name.fail("there is no file " + in_quotes((folder_ / name.text).string()));
  auto state = std::make_shared<SolverFiles>();
  setup.revision += '+' + Digest::of(state->add(file)).hex().substr(0, 16);
  setup.unstated.insert(name.key);
  solver.start = std::move(state);
  Settings::Values values = solver.settings.values();
  values[name.key] = file.string();
  solver.settings = Settings({}, std::move(values));
}

EntryFacts AlgorithmEntry::facts() const {
  EntryFacts facts{command_};
  for (const SettingSpec& parameter : all_parameters(*latest_)) {
    facts.defaults[parameter.name] = to_text(parameter.fallback);
    facts.least[parameter.name] = format_number(parameter.min);
    facts.greatest[parameter.name] = format_number(parameter.max);
  }
  return facts;
}

}  // namespace clrip
