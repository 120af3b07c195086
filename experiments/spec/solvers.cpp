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

AlgorithmEntry::AlgorithmEntry(Node entry, const std::filesystem::path& folder,
                               std::span<const Algorithm> algorithms)
    : entry_(std::move(entry)), algorithms_(algorithms) {
  const Node& name = entry_.at("name");
  if (entry_.find("command") == nullptr) return;
  if (std::ranges::count(algorithms, name.scalar(), &Algorithm::name) > 0) {
    name.fail(in_quotes(name.text) + " is built in; give the external solver another name");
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
    latest_ = std::make_shared<Algorithm>(find_algorithm(name->scalar(), name->where, algorithms_));
  }
  const std::optional<Node> label = take(assignments, "label");
  Setup setup{label ? label->scalar() : latest_->name, latest_->name,
              external_ ? external_->revision() : std::to_string(latest_->revision),
              external_ ? external_->take_parameters(assignments) : Levels{}};
  Solver solver{latest_, external_, read_settings(all_parameters(*latest_), assignments),
                entry_.where};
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
