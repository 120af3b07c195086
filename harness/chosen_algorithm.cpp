#include "harness/chosen_algorithm.hpp"

#include <fmt/format.h>

#include "engine/files/documents/yaml.hpp"
#include "engine/support/text.hpp"
#include "experiments/external/own_parameters.hpp"
#include "experiments/external/worker.hpp"

namespace clrip {
namespace {

Node entry_for(const Node& given) {
  const auto scalar = [&](const char* key, std::string text) {
    return Node{
        .kind = Node::Kind::scalar, .key = key, .text = std::move(text), .where = given.where};
  };
  Node entry = given.is_map() ? given : Node{.kind = Node::Kind::map, .where = given.where};
  if (!given.is_map()) {
    const bool is_function = given.scalar().find(':') != std::string::npos;
    entry.children.push_back(scalar(is_function ? "python" : "name", given.text));
  }
  if (entry.find("name") == nullptr) {
    const Node* python = entry.find("python");
    entry.children.push_back(scalar("name", python == nullptr  ? "program"
                                            : python->is_map() ? "function"
                                                               : python->text));
  }
  return entry;
}

Outcome run_external(const Solver& solver, const Instance& instance, const SolveCall& call,
                     const std::filesystem::path& instance_file) {
  static const std::atomic<bool> never = false;
  WorkerPool workers;
  RunRecord record{{}, {}, solver.algorithm->name, "", "", call.seed};
  std::optional<Outcome> outcome = solver.run(instance,
                                              {call.interrupt == nullptr ? never : *call.interrupt,
                                               workers, instance_file, Output::as_errors},
                                              record);
  const RunResult& result = record.result;
  if (result.status == Status::infeasible) throw InfeasibleSolution(result.message);
  if (!outcome) {
    throw std::runtime_error(printable(
        fmt::format("{}: {}: {}", record.algorithm, statuses.of(result.status), result.message)));
  }
  if (result.stopped && (call.interrupt == nullptr || !*call.interrupt))
    outcome->warnings.push_back(record.algorithm + " was " + result.message + '.');
  return std::move(*outcome);
}

}  // namespace

ChosenAlgorithm::ChosenAlgorithm(const Node& given, Catalogue catalogue,
                                 std::vector<std::string> python)
    : spec_{{}, std::move(catalogue), {}, std::move(python)} {
  const Node entry = entry_for(given);
  const Node& name = entry.at("name");
  algorithm_ = entry_.emplace(entry, spec_).external() != nullptr
                   ? ExternalSolver::as_algorithm(name.scalar())
                   : spec_.catalogue.find(name.scalar(), name.where);
}

Outcome ChosenAlgorithm::solve(const Instance& instance, SolveCall call, std::size_t threads,
                               const std::filesystem::path& instance_file) {
  Assignments all = flatten(entry_->parameters());
  std::ranges::move(std::exchange(call.parameters, {}), std::back_inserter(all));
  if (entry_->external() == nullptr) {
    std::erase_if(all, [](const Node& one) { return one.key == "name" || one.key == "label"; });
    call.parameters = {parse_assignment(fmt::format("threads={}", threads), "--threads")};
    std::ranges::move(all, std::back_inserter(call.parameters));
    for (const auto& plugin : spec_.catalogue.plugins()) {
      if (plugin->is_stale) {
        throw InputError(
            printable(plugin->path.string()) +
            " or a library of it has changed since this process loaded it; restart Python");
      }
    }
    return clrip::solve(algorithm_, instance, call);
  }
  // There is no grid here, so any list is one value.
  for (Node& parameter : all) {
    if (parameter.is_list()) parameter = as_one_value(parameter);
  }
  const Solver solver = entry_->configure(std::move(all)).second;
  call.run_elsewhere = [&] { return run_external(solver, instance, call, instance_file); };
  return clrip::solve(algorithm_, instance, call);
}

}  // namespace clrip
