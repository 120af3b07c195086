#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "clrip/random.hpp"
#include "clrip/solve.hpp"
#include "engine/support/temporary_folder.hpp"

namespace clrip::test {

/// A path below the project's root.
std::filesystem::path source(const std::string& relative);

/// One of tests/data/instances.
Instance sample_instance(const std::string& name);

/// Settings are "key=value", as for `clrip generate --set`.
Instance generated(std::size_t depots, std::size_t retailers, std::uint64_t seed = 1,
                   const std::vector<std::string>& settings = {});

/// A feasible instance with random costs, capacities, budget and distribution.
Instance random_instance(Random& random, std::size_t depots, std::size_t retailers);
/// For two sizes that are both drawn. Braces fix the order of the draws, and arguments do not.
inline Instance random_instance(Random& random, std::pair<std::size_t, std::size_t> sizes) {
  return random_instance(random, sizes.first, sizes.second);
}

/// Gives it road distances that differ by direction and break the triangle inequality.
void add_random_matrix(Random& random, Instance& instance, bool is_symmetric);
/// Takes this share of the roads out of its matrix. No solution may be left.
void remove_roads(Random& random, Instance& instance, double share, bool both_ways);
/// Changes to the distance objective, with whole demands, of which some are 0.
void make_classical(Random& random, Instance& instance);
/// Gives each depot room for a part of the demand. No solution may be left.
void add_depot_capacities(Random& random, Instance& instance);
/// Gives it up to three vehicle types, and often a limit on length. No solution may be left.
void add_fleet(Random& random, Instance& instance);
/// Forces some depots open or closed, and bounds their number. No solution may be left.
void add_depot_rules(Random& random, Instance& instance);

/// Limits the vehicles, and the routes in all and at depots. No solution may be left.
void add_counts(Random& random, Instance& instance);

/// The number in this variable of the environment, by which a test can be made longer.
std::size_t number_from_environment(const char* name, std::size_t fallback);

/// Up to seven retailers, with any of the above. It may have no solution.
Instance awkward_instance(Random& random);

/// Moves the sites of a generated instance to some 400 km of the Pacific, across the date line.
void move_to_the_date_line(Instance& instance);

double cost_of(const Outcome& outcome);

/// The message of the InputError or InfeasibleSolution that `action` throws, or "no error".
std::string error_of(const std::function<void()>& action);

/// What `solve` says of an instance that it gives no solution for: "plainly infeasible", "proven
/// infeasible" or "gave up". It is "solved" otherwise, and any other exception passes through.
std::string ending_of(const Instance& instance, const SolveOptions& options);

using Row = std::map<std::string, std::string>;
std::vector<Row> parse_csv(const std::string& text);

class Scratch {
 public:
  [[nodiscard]] std::string operator/(const std::string& name) const {
    return folder_.path() / name;
  }
  std::string write(const std::string& name, const std::string& content) const;

 private:
  TemporaryFolder folder_;
};

}  // namespace clrip::test
