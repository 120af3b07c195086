// Solves an instance to optimality with the clrip library: plan INSTANCE

#include <clrip/solve.hpp>
#include <iomanip>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 2) throw clrip::InputError("usage: plan INSTANCE");
  const clrip::Instance instance = clrip::read_instance(argv[1]);
  const clrip::Outcome outcome =
      clrip::solve(instance, {.algorithm = "exact", .parameters = {{"time_limit", "60"}}});
  for (const std::string& warning : outcome.warnings) std::cerr << "Warning: " << warning << '\n';
  for (const clrip::Route& route : outcome.solution.routes) {
    std::cout << instance.depots[route.depot].id;
    for (const std::size_t stop : route.retailers)
      std::cout << " > " << instance.retailers[stop].id;
    std::cout << '\n';
  }
  std::cout << std::fixed << std::setprecision(2) << "cost " << outcome.evaluation.cost.total()
            << (outcome.optimal ? ", optimal\n" : "\n");
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
