#include "experiments/spec/solvers.hpp"

#include <algorithm>

#include "engine/configure.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/external/command_solver.hpp"
#include "experiments/external/own_parameters.hpp"
#include "experiments/external/python_solver.hpp"
#include "experiments/external/worker.hpp"
#include "experiments/spec/sources.hpp"
#include "experiments/spec/spec_writer.hpp"
#include "system/shortage.hpp"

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

std::optional<Outcome> Solver::run(const Instance& instance, const Occasion& occasion,
                                   RunRecord& record) const {
  if (!external && !needs_worker()) {
    return run_algorithm(*algorithm, instance, with_start_read(*algorithm, settings, instance),
                         record.seed, &occasion.interrupt, nullptr, occasion.is_watched);
  }
  const std::vector<LoadedFile> named = named_files();
  std::vector<std::string> stamps(named.size());
  std::ranges::transform(named, stamps.begin(), stamp_of, &LoadedFile::path);
  Task task{instance, settings, parameters, occasion, record};
  WorkerKind kind;
  for (const auto& plugin : plugins) kind.plugins.push_back(plugin->path);
  if (!external) kind.files = check_plugins(plugins);
  std::optional<Outcome> outcome =
      external ? external->run(task) : occasion.workers.run(kind, task);

  // A solver that cannot fork may fail in any way.
  constexpr std::size_t spare_processes = 8;
  if (!outcome && threads_allowed(spare_processes) < spare_processes)
    record.shortage = too_few_processes;

  // A named file that changes during the run is taken for the solver's output.
  for (std::size_t i = 0; i < named.size(); ++i) {
    if (stamp_of(named[i].path) == stamps[i]) task.loaded.push_back(named[i]);
  }
  for (const LoadedFile& known : files()) {
    if (known.kind != LoadedFile::Kind::package)
      std::erase_if(task.loaded, [&](const LoadedFile& file) { return file.path == known.path; });
  }
  for (LoadedFile& file : task.loaded) {
    if (file.digest.empty()) file.digest = occasion.workers.late_digests.of_used(file);
  }
  record.loaded = encode_late_files(task.loaded, folder);
  return outcome;
}

std::vector<LoadedFile> Solver::files() const {
  std::vector<LoadedFile> all = external ? external->files().all() : std::vector<LoadedFile>();
  for (const auto& plugin : plugins)
    std::ranges::copy(plugin->state.all(), std::back_inserter(all));
  if (start) std::ranges::copy(start->all(), std::back_inserter(all));
  return all;
}

std::vector<LoadedFile> Solver::named_files() const {
  std::vector<LoadedFile> named;
  for (const Node& parameter : parameters) {
    for (const std::string& text : texts_in(parameter)) {
      const std::filesystem::path file = (folder / text).lexically_normal();
      if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored))
        named.push_back({file});
    }
  }
  return named;
}

bool Solver::needs_worker() const {
  return !external && (!plugins.empty() || has_memory_limit(settings));
}

std::string Solver::check_files() const {
  return external ? external->files().check()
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
  join_inner_lists(entry_);
}

std::pair<Setup, Solver> AlgorithmEntry::configure(Assignments assignments) {
  const std::optional<Node> name = take(assignments, "name");
  if (!name) entry_.at("name").fail("expected the name of an algorithm");
  if (!latest_ || latest_->name != name->scalar()) {
    latest_ = std::make_shared<Algorithm>(catalogue_->find(name->scalar(), name->where));
  }
  const std::optional<Node> label = take(assignments, "label");
  Setup setup{label ? label->scalar() : latest_->name, latest_->name, "", {}};
  Solver solver{latest_, external_, {}, entry_.where};
  solver.folder = std::filesystem::absolute(folder_ / ".").lexically_normal();
  if (external_) solver.parameters = external_->take_parameters(assignments);
  for (const Node& own : solver.parameters) {
    setup.parameters[own.key] = own.text;
    if (own.style == Node::Style::flow) {
      setup.literals[own.key] = '[' + own.text + ']';
    } else if (external_->is_python() && own.style == Node::Style::quoted &&
               spells_a_value(own.text)) {
      setup.literals[own.key] = flow_yaml(own);
    }
  }
  solver.settings = read_settings(all_parameters(*latest_), assignments);
  if (!external_) solver.plugins = catalogue_->plugins_behind(*latest_, solver.settings);
  setup.revision = external_ ? external_->revision() : revision_of(*latest_, solver.plugins);
  solver.former_revision =
      external_ ? external_->former_revision() : former_revision_of(*latest_, solver.plugins);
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
  const std::string content = '+' + Digest::of(state->add(file)).hex().substr(0, 16);
  setup.revision += content;
  solver.former_revision += content;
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
