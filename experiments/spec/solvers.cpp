#include "experiments/spec/solvers.hpp"

#include <algorithm>

#include "engine/support/text.hpp"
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

}  // namespace

bool Solver::needs_worker() const {
  const bool has_memory_limit =
      settings.values().contains("memory_limit") && settings.is_set("memory_limit");
  return !external && (!plugins.empty() || has_memory_limit);
}

std::string Solver::check_files() const {
  return external ? external->check_files() : check_plugins(plugins);
}

AlgorithmEntry::AlgorithmEntry(Node entry, const std::filesystem::path& folder, Catalogue catalogue)
    : entry_(std::move(entry)), catalogue_(std::move(catalogue)) {
  const Node& name = entry_.at("name");
  if (entry_.find("command") == nullptr) return;
  if (std::ranges::count(catalogue_.algorithms(), name.scalar(), &Algorithm::name) > 0) {
    name.fail(in_quotes(name.text) +
              " is built in, or a plug-in's; give the external solver another name");
  }
  external_ = std::make_shared<ExternalSolver>(entry_, folder);
  command_ = command_of(entry_, folder);
  latest_ = std::make_shared<Algorithm>(ExternalSolver::as_algorithm(name.text));
  std::erase_if(entry_.children, [](const Node& child) {
    return child.key == "command" || child.key == "depends_on";
  });
}

std::pair<Setup, Solver> AlgorithmEntry::configure(Assignments assignments) {
  const std::optional<Node> name = take(assignments, "name");
  if (!name) entry_.at("name").fail("expected the name of an algorithm");
  if (!latest_ || latest_->name != name->scalar()) {
    latest_ = std::make_shared<Algorithm>(catalogue_.find(name->scalar(), name->where));
  }
  const std::optional<Node> label = take(assignments, "label");
  Setup setup{label ? label->scalar() : latest_->name, latest_->name, "",
              external_ ? external_->take_parameters(assignments) : Levels{}};
  Solver solver{latest_, external_, read_settings(all_parameters(*latest_), assignments),
                entry_.where};
  if (!external_) solver.plugins = catalogue_.plugins_behind(*latest_, solver.settings);
  setup.revision = external_ ? external_->revision() : revision_of(*latest_, solver.plugins);
  setup.parameters.merge(levels_of(solver.settings.values()));
  for (const SettingSpec& parameter : all_parameters(*latest_)) {
    if (parameter.is_unstated(solver.settings.at(parameter.name)))
      setup.unstated.insert(parameter.name);
  }
  return {std::move(setup), std::move(solver)};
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
