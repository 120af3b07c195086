#include "clrip/solve.hpp"

#include "engine/configure.hpp"
#include "engine/model/validation.hpp"

namespace clrip {

Outcome solve(const Instance& instance, const SolveOptions& options) {
  const Algorithm& algorithm = find_algorithm(options.algorithm, {});
  Assignments assignments;
  for (const auto& [key, text] : options.parameters) {
    assignments.push_back({.kind = Node::Kind::scalar, .key = key, .text = text});
  }
  const Settings settings = options.start
                                ? configure_with({*options.start}, algorithm, assignments, instance)
                                : configure(algorithm, assignments, {});
  if (const auto flaw = find_flaw(instance)) throw InputError(*flaw);
  if (const auto reason = find_unsupported(algorithm, instance)) throw InputError(*reason);
  std::vector<std::string> warnings;
  Outcome outcome =
      run_algorithm(algorithm, instance, with_start_read(algorithm, settings, instance, &warnings),
                    options.seed, options.interrupt);
  outcome.warnings.insert(outcome.warnings.begin(), warnings.begin(), warnings.end());
  return with_legs_checked(instance, std::move(outcome));
}

}  // namespace clrip
