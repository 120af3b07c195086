#include "harness/stored_solver.hpp"

#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"
#include "experiments/external/own_parameters.hpp"

namespace clrip {
namespace {

Assignments assignments_of(const Setup& setup) {
  Assignments all = {{.kind = Node::Kind::scalar, .key = "name", .text = setup.algorithm}};
  for (const auto& [key, text] : setup.parameters) {
    Node value{.kind = Node::Kind::scalar, .text = text};
    if (setup.literals.contains(key)) value = parse_yaml_value(setup.literal(key), {});
    if (value.is_list()) value = as_one_value(value.children.at(0));
    value.key = key;
    all.push_back(std::move(value));
  }
  return all;
}

}  // namespace

const Spec& StoredSolvers::spec() {
  if (!spec_) {
    spec_ = read_spec(
        {std::filesystem::absolute(study_.spec_file), study_.spec_text, study_.overrides, python_});
  }
  return *spec_;
}

/// Several entries may share a name, so one with the stored command comes first.
AlgorithmEntry& StoredSolvers::external_entry_of(const Setup& stored) {
  AlgorithmEntry* found = nullptr;
  for (const Node& entry : spec().document.at("algorithms").items()) {
    if (entry.at("name").text != stored.algorithm) continue;
    AlgorithmEntry& made = entries_.try_emplace(&entry, entry, spec()).first->second;
    if (!study_.entries.empty() && made.command() == study_.entries[stored.entry].command)
      return made;
    if (found == nullptr || text_or(entry, "label", "") == stored.label) found = &made;
  }
  if (found == nullptr) throw InputError("its spec has no entry " + in_quotes(stored.algorithm));
  return *found;
}

std::pair<Setup, Solver> StoredSolvers::of(const Setup& stored) {
  const Assignments assignments = assignments_of(stored);
  if (stored.is_external()) return external_entry_of(stored).configure(assignments);
  // Only the revision of a plug-in or a start has a plus. A plug-in's operator brings limits too.
  const bool needs_spec =
      stored.revision.find('+') != std::string::npos || stored.parameters.contains("grace");
  static const Spec bare;
  return AlgorithmEntry({.kind = Node::Kind::map, .children = assignments},
                        needs_spec ? spec() : bare)
      .configure(assignments);
}

std::filesystem::path StoredSolvers::file_of(const Case& one) try {
  if (study_.families[one.family].contains("instance_seed")) return {};
  Grid grid;
  for (const InstanceSource& source : read_sources(spec().document, spec().folder, 1, grid)) {
    if (source.is_file && (one.name == source.own_name ||
                           (one.name.starts_with(source.own_name + " (") &&
                            one.name.ends_with(source.file.filename().string() + ')'))))
      return source.file;
  }
  return {};
} catch (const InputError&) {
  return {};
}

}  // namespace clrip
