#include "clrip/solve.hpp"

#include <iostream>
#include <numeric>

#include "engine/configure.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/roads.hpp"
#include "engine/model/validation.hpp"
#include "engine/solving.hpp"
#include "engine/support/order.hpp"
#include "engine/why_not.hpp"

namespace clrip {
namespace {

[[noreturn]] void fail_with(const Explanation& why, bool is_proven) {
  const std::string proof = NoSolutionExists().what() + why.lines;
  if (is_proven) throw Reworded<NoSolutionExists>(proof);
  if (why.answer == Answer::no) throw ProvenAfterGivingUp(proof);
  const std::string gave_up = SearchGaveUp().what();
  throw Reworded<SearchGaveUp>(
      (why.answer == Answer::yes ? gave_up.substr(0, gave_up.find(';')) : gave_up) + why.lines);
}

void refuse_obstacle(const Instance& instance, const Settings& settings, const SolveCall& call) {
  if (const std::optional<std::string> obstacle = find_obstacle(instance))
    call.instance_source.fail(
        *obstacle + (call.explains ? why_not(instance, settings, call.interrupt).lines : ""));
}

Outcome search_or_explain(const Algorithm& algorithm, const Instance& instance,
                          const Settings& settings, const SolveCall& call) {
  if (call.run_elsewhere) return call.run_elsewhere();
  try {
    return run_algorithm(algorithm, instance, settings, call.seed, call.interrupt,
                         call.latest_cost);
  } catch (const NoSolutionExists&) {
    if (!call.explains) throw;
    fail_with(why_not(instance, settings, call.interrupt), true);
  } catch (const SearchGaveUp&) {
    if (!call.explains) throw;
    fail_with(why_not(instance, settings, call.interrupt), false);
  }
}

void sort_by_depot(Outcome& outcome) {
  const std::vector<Route> routes = outcome.solution.routes;
  const std::vector<PricedRoute> priced = outcome.evaluation.routes;
  std::vector<std::size_t> order(routes.size());
  std::iota(order.begin(), order.end(), 0U);
  sort_rising(order, [&](std::size_t i) { return routes[i].depot; });
  for (std::size_t i = 0; i < order.size(); ++i) {
    outcome.solution.routes[i] = routes[order[i]];
    outcome.evaluation.routes[i] = priced[order[i]];
  }
}

}  // namespace

Outcome solve(const Algorithm& algorithm, const Instance& instance, const SolveCall& call) {
  std::vector<std::string> warnings;
  const Settings settings =
      with_start_read(algorithm,
                      call.start ? configure_with(*call.start, algorithm, call.parameters, instance)
                                 : configure(algorithm, call.parameters, call.parameters_source),
                      instance, &warnings);
  if (call.warn_early) call.warn_early(std::exchange(warnings, {}));
  refuse_obstacle(instance, settings, call);
  if (const auto reason = find_unsupported(algorithm, instance)) call.instance_source.fail(*reason);
  Outcome outcome = search_or_explain(algorithm, instance, settings, call);
  sort_by_depot(outcome);
  outcome.warnings.insert(outcome.warnings.begin(), warnings.begin(), warnings.end());
  // These name routes by their numbers, so they come after the sorting.
  if (call.explains) {
    std::ranges::move(find_placeholder_legs(instance, outcome.solution),
                      std::back_inserter(outcome.warnings));
  }
  return outcome;
}

void refuse_if_infeasible(const Instance& instance, const Location& source) {
  refuse_obstacle(instance, Settings(all_parameters({})), {.instance_source = source});
}

Outcome solve(const Instance& instance, const SolveOptions& options) {
  const Algorithm& algorithm = find_algorithm(options.algorithm, {});
  SolveCall call{.seed = options.seed, .interrupt = options.interrupt};
  for (const auto& [key, text] : options.parameters)
    call.parameters.push_back({.kind = Node::Kind::scalar, .key = key, .text = text});
  if (options.start) call.start = Start{*options.start};
  if (const auto flaw = find_bad_field(instance)) throw InputError(*flaw);
  return solve(algorithm, instance, call);
}

Instance read_instance(const std::filesystem::path& file, std::vector<std::string>& warnings) {
  if (file.empty()) throw InputError("the name of the instance file is empty");
  Reading reading;
  Instance instance = load_as_given(file, {}, reading);
  refuse_if_infeasible(instance, Location(file.string()));
  std::ranges::move(reading.warnings, std::back_inserter(warnings));
  return instance;
}

Instance read_instance(const std::filesystem::path& file) {
  std::vector<std::string> warnings;
  Instance instance = read_instance(file, warnings);
  for (const std::string& warning : warnings) std::cerr << "Warning: " << warning << '\n';
  return instance;
}

}  // namespace clrip
