#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <set>

#include "engine/files/instance_writer.hpp"
#include "engine/model/cost_ceiling.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/model/validation.hpp"
#include "experiments/store/results.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/program.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/walks.hpp"

// exact against enumeration, where a linear solver's tolerances would decide wrongly.

namespace clrip::test {
namespace {

/// A power of ten from 1e-6 to 1e12.
double any_magnitude(Random& random) {
  return std::pow(10.0, static_cast<double>(random.below(19)) - 6);
}

/// Factors for the numbers of one kind: 1, one magnitude for all, or now and then one of its own.
class Magnitudes {
 public:
  explicit Magnitudes(Random& random)
      : random_(random),
        common_(random.chance(0.35) ? 1 : any_magnitude(random)),
        stray_chance_(random.chance(0.3) ? 0.4 : 0) {}

  [[nodiscard]] double common() const { return common_; }
  double next() { return random_.chance(stray_chance_) ? any_magnitude(random_) : common_; }

 private:
  Random& random_;
  double common_;
  double stray_chance_;
};

/// Demands of any digits, round ones with a few units on top, or tenths saved in single precision.
/// Returns each demand as its author meant it.
std::vector<double> stretch_demands(Random& random, Instance& instance) {
  Magnitudes magnitudes(random);
  const std::size_t style = random.below(3);
  std::vector<double> meant;
  for (Retailer& retailer : instance.retailers) {
    const double size = magnitudes.next();
    const auto digit = static_cast<double>(1 + random.below(4));
    meant.push_back(size * (style == 0 ? 1 + 3 * random.unit() : style == 1 ? digit : digit / 10));
    if (retailer.demand == 0) meant.back() = 0;
    retailer.demand = style == 2 ? static_cast<float>(meant.back()) : meant.back();
    if (style == 1) retailer.demand *= 1 + 1e-7 * static_cast<double>(random.below(4));
    if (retailer.lead_time_mean) *retailer.lead_time_mean *= size / 100;
    if (retailer.lead_time_sd) *retailer.lead_time_sd *= size / 100;
  }
  Model& model = instance.model;
  LeadTimeDemand& lead = model.lead_time_demand;
  const double unit = magnitudes.next() / 100;
  for (double* amount : {&lead.min, &lead.max, &lead.mean, &lead.sd}) *amount *= unit;
  model.vehicle_capacity *= magnitudes.next() / 100;
  model.route_capacity = total_demand(instance) * (0.6 + random.unit()) + 1e-6;
  return meant;
}

void stretch_costs(Random& random, Instance& instance) {
  Magnitudes magnitudes(random);
  Model& model = instance.model;
  for (double* cost : {&model.dispatch_cost, &model.distance_cost, &model.order_cost,
                       &model.holding_cost, &model.shortage_cost})
    *cost *= magnitudes.next();
  for (Depot& depot : instance.depots) depot.opening_cost *= magnitudes.next();
  model.budget *= magnitudes.common();
}

void stretch_distances(Random& random, Instance& instance) {
  Magnitudes magnitudes(random);
  if (random.chance(0.3)) {
    add_random_matrix(random, instance, random.chance(0.3));
    std::vector<double> matrix = *instance.distances;
    for (double& way : matrix) way *= magnitudes.next() / 100;
    instance.distances = std::make_shared<const std::vector<double>>(std::move(matrix));
    return;
  }
  const auto stretch = [&](Point& at) {
    const double factor = magnitudes.next() / 100;
    at = {at.x * factor, at.y * factor};
  };
  for (Depot& depot : instance.depots) stretch(depot.at);
  for (Retailer& retailer : instance.retailers) stretch(retailer.at);
}

/// A limit that the amount meets exactly, or misses or clears by next to nothing. The check
/// forgives the first three misses, and not the others.
double just_about(Random& random, double amount) {
  constexpr std::array misses = {3e-13, 7e-13, 9.5e-13, 1.05e-12, 1e-11, 1e-9, 1e-7, -1e-9, -1e-7};
  return random.chance(0.5) ? amount : amount / (1 + misses.at(random.below(misses.size())));
}

/// Draws a plan, and sets limits that it only just keeps, or only just breaks.
void tighten_limits(Random& random, Instance& instance, const std::vector<double>& meant) {
  std::vector<Route> plan(instance.depots.size());
  for (std::size_t i = 0; i < meant.size(); ++i)
    plan[random.below(plan.size())].retailers.push_back(i);
  const bool is_as_meant = random.chance(0.4);
  const bool has_capacities = random.chance(0.8);
  double heaviest = 1e-6;
  double longest = 1e-6;
  double opening = 0;
  for (std::size_t depot = 0; depot < plan.size(); ++depot) {
    plan[depot].depot = depot;
    if (plan[depot].retailers.empty() && random.chance(0.7)) instance.depots[depot].capacity = 0;
    if (plan[depot].retailers.empty()) continue;
    double load = 0;
    for (const std::size_t i : plan[depot].retailers)
      load += is_as_meant ? meant[i] : instance.retailers[i].demand;
    if (has_capacities) instance.depots[depot].capacity = just_about(random, load);
    // Some room elsewhere keeps a near miss from being plain in the total.
    if (random.chance(0.3)) instance.depots[depot].capacity *= 1 + 0.3 * random.unit();
    heaviest = std::max(heaviest, load);
    longest = std::max(longest, summarise(instance, plan[depot]).length);
    opening += instance.depots[depot].opening_cost;
  }
  if (random.chance(0.3)) instance.model.route_capacity = just_about(random, heaviest);
  if (random.chance(0.15)) instance.model.max_route_length = just_about(random, longest);
  if (instance.model.budget < unlimited && random.chance(0.8))
    instance.model.budget = just_about(random, opening);
}

Instance draw_awkward(Random& random) {
  const std::size_t most_retailers = random.chance(0.1) ? 7 : 5;
  Instance instance =
      random_instance(random, {1 + random.below(4), 2 + random.below(most_retailers - 1)});
  if (random.chance(0.5)) make_classical(random, instance);
  const std::vector<double> meant = stretch_demands(random, instance);
  stretch_costs(random, instance);
  stretch_distances(random, instance);
  tighten_limits(random, instance, meant);
  if (random.chance(0.2)) add_fleet(random, instance);
  if (random.chance(0.15)) add_depot_rules(random, instance);
  return instance;
}

/// An instance that is plainly infeasible never reaches the search, so most are drawn again.
Instance awkward_case(std::uint64_t seed) {
  Random random(seed);
  Instance instance = draw_awkward(random);
  while (find_flaw(instance) && random.chance(0.85)) instance = draw_awkward(random);
  return instance;
}

/// The parts of a cost may cancel, since (16) lets the cost of holding be negative.
double size_of(const CostParts& cost) {
  return cost.opening + cost.transport + cost.ordering + std::abs(cost.holding) + cost.shortage;
}

testing::AssertionResult agrees_with_enumeration(const Instance& instance, double optimum,
                                                 const SolveOptions& options) try {
  if (optimum == unlimited) {
    const std::string ending = ending_of(instance, options);
    if (ending.ends_with("infeasible")) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "an infeasible instance: " << ending;
  }
  const Outcome outcome = solve(instance, options);
  const double tolerance = 2e-9 * size_of(outcome.evaluation.cost);
  if (outcome.optimal && std::abs(cost_of(outcome) - optimum) <= tolerance &&
      outcome.lower_bound.value() <= optimum + tolerance)
    return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << "cost " << cost_of(outcome) << ", bound " << outcome.lower_bound.value() << ", optimal "
         << outcome.optimal << ", against " << optimum;
} catch (const std::exception& error) {
  return testing::AssertionFailure() << error.what() << ", against " << optimum;
}

/// exact/README.md says how to ask for more.
std::vector<std::uint64_t> awkward_seeds() {
  std::vector<std::uint64_t> seeds(number_from_environment("CLRIP_PROOF_INSTANCES", 200));
  std::iota(seeds.begin(), seeds.end(), number_from_environment("CLRIP_PROOF_SEED", 1));
  return seeds;
}

TEST(Proofs, AgreeWithEnumerationAtAnyMagnitude) {
  const std::vector<std::uint64_t> seeds = awkward_seeds();
  std::map<std::string, std::size_t> kinds;
  for (const std::uint64_t seed : seeds) {
    const Instance instance = awkward_case(seed);
    const double optimum = brute_force_optimum(instance);
    ++kinds[optimum < unlimited ? "feasible" : find_flaw(instance) ? "refused" : "infeasible"];
    for (const char* effort : {"0", "150"}) {
      EXPECT_TRUE(
          agrees_with_enumeration(instance, optimum, {"exact", seed, {{"start_effort", effort}}}))
          << "seed " << seed << ", start_effort " << effort << '\n'
          << instance_to_yaml(instance);
    }
  }
  std::cout << testing::PrintToString(kinds) << '\n';
  EXPECT_GE(kinds["feasible"], seeds.size() / 2);
  EXPECT_GE(kinds["infeasible"], seeds.size() / 40);
}

TEST(Proofs, WalksStayBelowTheOptimumAtAnyMagnitude) {
  for (const std::uint64_t seed : awkward_seeds()) {
    const Instance instance = awkward_case(seed);
    if (seed % 2 == 0 || ending_of(instance, {"exact", seed}) != "solved") continue;
    const Outcome optimum = solve(instance, {"exact", seed});
    EXPECT_LE(bound_by_walks(instance, optimum, 1),
              cost_of(optimum) + 2e-9 * size_of(optimum.evaluation.cost))
        << "seed " << seed;
  }
}

/// A demand of 2e11 passes through a depot that a demand of 4e-7 overloads by a hair.
TEST(Proofs, RoundingFromALargeDemandHidesNoOverload) {
  const Instance instance = awkward_case(349);
  ASSERT_EQ(brute_force_optimum(instance), unlimited);
  EXPECT_TRUE(agrees_with_enumeration(instance, unlimited, {"exact", 349}));
}

/// Any other ending is an exception that `ending_of` lets through.
TEST(Proofs, LnsSolvesOrGivesUpAtAnyMagnitude) {
  for (const std::uint64_t seed : awkward_seeds()) {
    const Instance instance = awkward_case(seed);
    if (find_flaw(instance)) continue;
    std::string ending;
    EXPECT_NO_THROW(ending = ending_of(instance, {"lns", seed, {{"iterations", "200"}}})) << seed;
    EXPECT_NE(ending, "proven infeasible") << seed;
  }
}

std::string proof_case(const std::string& name) {
  return source("tests/data/proofs/" + name + ".yaml");
}

TEST(Proofs, HoldWhereALimitIsMetByAHair) {
  for (const auto& [name, optimum] :
       std::map<std::string, double>{{"tight-depots", 301.96},
                                     {"tight-depots-and-roads", 33567749.32},
                                     {"one-tiny-demand", -90.82},
                                     {"forgiven-load", 221.58}}) {
    for (const char* effort : {"0", "150"}) {
      const Outcome outcome =
          solve(read_instance(proof_case(name)), {"exact", 1, {{"start_effort", effort}}});
      EXPECT_TRUE(outcome.optimal) << name;
      EXPECT_NEAR(cost_of(outcome), optimum, 0.005) << name;
    }
  }
}

/// In doubles these three add up to 0.6 in one order, and to a last bit more in another.
TEST(Proofs, ExactAndTheCheckAgreeToTheLastBitOfALimit) {
  for (const bool is_of_depot : {false, true}) {
    Instance instance{"",
                      {.objective = Objective::distance},
                      {{"near", {0, 0}, 0}, {"far", {900, 0}, 0}},
                      {{"A", {5, 5}, 0.3}, {"B", {5, 5}, 0.2}, {"C", {5, 5}, 0.1}}};
    double& limit = is_of_depot ? instance.depots[0].capacity : instance.model.route_capacity;
    limit = 0.6 / (1 + 1e-12) - 5e-16;
    std::set<bool> answers;
    for (int step = 0; step < 10; ++step, limit = std::nextafter(limit, 1.0)) {
      const std::vector<Route> best = solve(instance, {"exact"}).solution.routes;
      const bool is_one_route = best.size() == 1 && best[0].depot == 0;
      answers.insert(is_one_route);
      Route route{0, {0, 1, 2}};
      do {
        EXPECT_EQ(error_of([&] { evaluate(instance, {{route}}); }) == "no error", is_one_route);
      } while (std::ranges::next_permutation(route.retailers).found);
    }
    EXPECT_EQ(answers.size(), 2U);
  }
}

TEST(Proofs, ADemandThatOnlyTheCheckForgivesIsSolvedByExactAndGivenUpByTheHeuristics) {
  const Instance instance{"", {.route_capacity = 1}, {{"D", {}, 1}}, {{"R", {3, 4}, 1 + 8e-13}}};
  EXPECT_TRUE(solve(instance, {"exact"}).optimal);
  for (const char* name : {"lns", "hm", "eea"}) EXPECT_EQ(ending_of(instance, {name}), "gave up");
}

TEST(Proofs, AVehicleThatOnlyTheCheckForgivesSetsThePriceForEveryAlgorithm) {
  Instance instance{
      "", {.objective = Objective::distance}, {{"D", {}, 0}}, {{"R", {3, 4}, 1 + 8e-13}}};
  instance.model.fleet = {{.name = "van", .route_capacity = 1, .dispatch_cost = 2}, {"truck"}};
  EXPECT_EQ(cost_of(solve(instance, {"exact"})), 12);
  EXPECT_EQ(cost_of(solve(instance, {"lns", 1, {{"iterations", "10"}}})), 12);
}

TEST(Proofs, TheSureCeilingIsAboveEvenPoorSolutions) {
  for (std::uint64_t seed = 1; seed < 100; ++seed) {
    Instance instance = awkward_case(seed);
    Solution alone;
    for (std::size_t i = 0; i < instance.retailers.size(); ++i) alone.routes.push_back({0, {i}});
    Solution together{{{0, std::vector<std::size_t>(instance.retailers.size())}}};
    std::iota(together.routes[0].retailers.begin(), together.routes[0].retailers.end(), 0U);
    for (const Solution& solution : {alone, together}) {
      double cost = instance.depots[0].opening_cost;
      for (const Route& route : solution.routes) cost += cost_of_route(instance, route);
      EXPECT_TRUE(cost == unlimited || cost < sure_ceiling(instance)) << seed;
    }
  }
}

TEST(Proofs, AnUnlimitedVehicleIsOneThatIsNeverFull) {
  Random random(5);
  for (int trial = 0; trial < 30; ++trial) {
    Instance instance = random_instance(random, 3, 4);
    instance.model.vehicle_capacity = 1e9;
    const double optimum = brute_force_optimum(instance);
    if (trial % 2 == 0) instance.model.vehicle_capacity = unlimited;
    if (trial % 2 == 1) instance.model.fleet = {{"any", unlimited}};
    EXPECT_TRUE(agrees_with_enumeration(instance, optimum, {"exact", 1, {{"start_effort", "0"}}}))
        << trial;
  }
}

TEST(Proofs, OfNoSolutionDifferFromGivingUp) {
  const Instance instance = read_instance(proof_case("no-packing"));
  EXPECT_THROW(solve(instance, {"exact"}), NoSolutionExists);
  const std::atomic<bool> interrupt = true;
  EXPECT_THROW(solve(instance, {"exact", 1, {}, &interrupt}), SearchGaveUp);
  static_assert(std::derived_from<NoSolutionExists, std::runtime_error> &&
                std::derived_from<SearchGaveUp, std::runtime_error>);

  // lns gives up, and the explanation then finds the proof.
  for (const char* name : {"exact", "lns"}) {
    const Finished run = Program({"solve", proof_case("no-packing"), "--algorithm", name}).finish();
    EXPECT_EQ(run.exit, 1);
    EXPECT_TRUE(has(run.err, "no solution exists"));
    EXPECT_FALSE(has(run.err, "more time"));
  }
  const std::map<std::string, std::string> messages = {{"exact", "no solution exists"},
                                                       {"lns", "the search gave up"}};
  const Scratch scratch;
  const std::string spec = scratch.write(
      "s.yaml", "instances: [{files: '" + proof_case("no-packing") +
                    "'}]\nalgorithms: [{name: exact}, {name: lns, iterations: 100}]\n");
  Program({"run", spec, "--out", scratch / "out"}).finish();
  const Results results = Results::of_folder(scratch / "out");
  ASSERT_EQ(results.studies().at(0).runs().size(), 2U);
  for (const PlannedRun& planned : results.studies().at(0).runs()) {
    const RunRecord record = results.record(planned.key);
    EXPECT_TRUE(has(record.result.message, messages.at(record.algorithm)));
  }
}

}  // namespace
}  // namespace clrip::test
