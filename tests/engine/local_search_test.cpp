#include <numeric>

#include "clrip/pricer.hpp"
#include "engine/algorithms/eea/eea.hpp"
#include "engine/algorithms/eea/gene_bank.hpp"
#include "engine/model/evaluate.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

Outcome evolved(const Algorithm& algorithm, const Instance& instance, Settings::Values values,
                bool is_watched = false) {
  values.emplace("generations", std::int64_t{8});
  return run_algorithm(algorithm, instance, Settings(all_parameters(algorithm), values), 1, nullptr,
                       nullptr, is_watched);
}

/// The least cost of the plans that move one stop to another place in a route.
double cheapest_relocation(const Instance& instance, const Solution& plan) {
  double least = unlimited;
  for (std::size_t from = 0; from < plan.routes.size(); ++from) {
    for (const std::size_t stop : plan.routes[from].retailers) {
      Solution without = plan;
      std::erase(without.routes[from].retailers, stop);
      std::erase_if(without.routes, [](const Route& route) { return route.retailers.empty(); });
      for (std::size_t to = 0; to < without.routes.size(); ++to) {
        for (std::size_t place = 0; place <= without.routes[to].retailers.size(); ++place) {
          Solution moved = without;
          std::vector<std::size_t>& stops = moved.routes[to].retailers;
          stops.insert(stops.begin() + static_cast<std::ptrdiff_t>(place), stop);
          const Audit found = audit(instance, moved);
          if (found.breaches.empty()) least = std::min(least, found.evaluation.cost.total());
        }
      }
    }
  }
  return least;
}

TEST(Descent, EndsWhereNoRelocationGains) {
  const Algorithm algorithm = eea_algorithm();
  const Settings settings(all_parameters(algorithm),
                          {{"local_search", "descent"}, {"decoder", "optimal_split"}});
  const eea::OperatorList operators({});
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Instance instance = generated(1, 9, seed);
    instance.model.vehicle_capacity = seed % 2 == 0 ? 900 : 3000;
    const Distances distances(instance);
    const Stop stop;
    Trace trace(stop);
    eea::GeneBank bank({instance, distances, settings},
                       {.capacity = 16, .operators = operators.chosen_in(settings)}, trace);
    Random random(seed);
    eea::Pair pair = bank.draw(random);
    double cost = bank.cost(pair.l, pair.r);
    const double first = cost;
    // The decoder may cut the improved order anew, which gives the descent more to do.
    while (bank.improve(pair, cost, random, [] { return false; })) continue;
    const Solution plan = bank.best().solution;
    EXPECT_LT(cost, first);
    EXPECT_TRUE(close(cost, evaluate(instance, plan).cost.total()));
    EXPECT_GE(cheapest_relocation(instance, plan), cost * (1 - 1e-8)) << seed;
  }
}

TEST(Descent, HelpsEachAlgorithmWithinItsBudgetAndItsEvaluations) {
  Instance with_terms = generated(4, 30, 2);
  with_terms.model.terms.push_back({"pooling", Term::Scope::depot, "sqrt(demand)", 5});
  for (const Algorithm& algorithm : {eea_algorithm(), sea_algorithm(), ga_algorithm()}) {
    for (const Instance& instance : {sample_instance("5x50-budget"), with_terms}) {
      // A run throws unless its solution is feasible and rightly priced.
      Settings::Values values = {{"decoder", "optimal_split"}, {"heuristic_rate", 0.0}};
      const double plain = cost_of(evolved(algorithm, instance, values));
      values.emplace("local_search", "descent");
      const Outcome cached = evolved(algorithm, instance, values);
      EXPECT_LT(cost_of(cached), plain) << algorithm.name;
      values.insert({{"cache", false}});
      EXPECT_EQ(evolved(algorithm, instance, values).solution, cached.solution);
      values.insert({{"max_evaluations", std::int64_t{400}}, {"local_search_rate", 1.0}});
      EXPECT_LT(evolved(algorithm, instance, values).evaluations, 600U);
    }
    for (const Instance& tiny : {generated(1, 1), generated(3, 2), generated(2, 3)})
      evolved(algorithm, tiny,
              {{"local_search", "descent"},
               {"local_search_rate", 1.0},
               {"generations", std::int64_t{1}}});
  }
}

Outcome evolved_with(const Operator& entry, const Instance& instance,
                     Settings::Values values = {}) {
  values.emplace(parameter_of(entry), entry.name);
  return evolved(ga_algorithm({&entry, 1}), instance, values);
}

TEST(LocalSearch, ItsOwnParameterReachesItAndItsWorkIsCounted) {
  const auto idle = [](WritableGenes, WritableGenes, ChildPricing& pricing, Random&,
                       const OperatorContext& context) {
    pricing.count(context.settings.count("work"));
  };
  const Operator entry = {
      "idle", "", ChildSearch{idle}, {{"work", SettingSpec::Type::integer, std::int64_t{0}}}};
  const auto evaluations = [&](std::int64_t work) {
    return evolved_with(entry, generated(2, 8), {{"work", work}, {"local_search_rate", 1.0}})
        .evaluations;
  };
  EXPECT_EQ(evaluations(7) - evaluations(0), 7U * 8 * 99);
}

TEST(LocalSearch, AChildThatIsDearerOrOverTheBudgetIsNotKeptAndAnInvalidOneEndsTheRun) {
  const Instance instance = sample_instance("5x50-budget");
  const auto solution_with = [&](const auto& change) {
    const auto call = [=](WritableGenes depots, WritableGenes order, auto&...) {
      change(depots, order);
    };
    return evolved_with({"mine", "", ChildSearch{call}}, instance).solution;
  };
  EXPECT_EQ(solution_with([](WritableGenes depots, auto) {
              std::iota(&depots[0], &depots[5], SiteIndex{0});
            }),
            solution_with([](auto, auto) {}));
  EXPECT_THROW(solution_with([](auto, WritableGenes order) { order[0] = order[1]; }),
               std::runtime_error);
}

TEST(OwnDecoder, ItsRoutesAreTheResultAndItsFaultsEndTheRun) {
  const Instance instance = generated(3, 12);
  const auto outcome_with = [&](double surcharge, std::size_t skipped) {
    const auto make = [=](const OperatorContext& context) {
      return with_pricer(context.instance.model, [&](const auto& pricer) -> SequenceDecoder {
        return [=](std::size_t depot, Genes stops, std::vector<Route>* routes) {
          double cost = surcharge;
          for (const std::size_t stop : stops.subspan(skipped)) {
            cost += pricer.cost(pricer.load_of(context.instance.retailers[stop]),
                                context.distances.depot_legs(depot, {&stop, 1}));
            if (routes != nullptr) routes->push_back({depot, {stop}});
          }
          return cost;
        };
      });
    };
    return evolved_with({"alone", "", Decoding{make}}, instance);
  };
  EXPECT_EQ(outcome_with(0, 0).solution.routes.size(), 12U);
  EXPECT_THROW(outcome_with(1, 0), std::logic_error);
  EXPECT_THROW(outcome_with(unlimited, 0), std::runtime_error);
  EXPECT_THROW(outcome_with(0, 1), std::runtime_error);
}

TEST(Series, ARecorderKeepsFewPointsFromEndToEndOfEachTopic) {
  for (const std::uint64_t stride : {1ULL, 1000ULL, 1ULL << 40U}) {
    SeriesRecorder recorder;
    for (std::uint64_t step = 0; step < 30'000; ++step)
      recorder.add(step % 2 == 0 ? "even" : "odd",
                   {step * stride, 0, {{"step", static_cast<double>(step)}}});
    std::array<std::vector<double>, 2> steps;
    for (const SeriesPoint& point : recorder.points())
      steps.at(point.evaluations / stride % 2).push_back(point.values.at("step"));
    for (const std::vector<double>& kept : steps) {
      EXPECT_LE(kept.size(), SeriesRecorder::most_points);
      EXPECT_GE(kept.size(), SeriesRecorder::most_points / 3);
      EXPECT_TRUE(std::ranges::is_sorted(kept));
      EXPECT_LE(kept.front(), 1);
      EXPECT_GE(kept.back(), 24'000);
    }
  }
}

TEST(Series, WatchingChangesNoResultAndTheCurvesAgreeWithTheRun) {
  const Instance instance = generated(4, 30);
  for (const char* name : {"eea", "sea", "ga", "lns"}) {
    SCOPED_TRACE(name);
    const Algorithm& algorithm = find_algorithm(name, {});
    const bool is_lns = algorithm.name == "lns";
    const Settings::Values values = {
        {is_lns ? "iterations" : "generations", std::int64_t{is_lns ? 3000 : 70}}};
    const Outcome plain = evolved(algorithm, instance, values);
    const Outcome watched = evolved(algorithm, instance, values, true);
    EXPECT_TRUE(plain.series.empty());
    EXPECT_EQ(std::tie(watched.solution, watched.evaluations, watched.cache_hits),
              std::tie(plain.solution, plain.evaluations, plain.cache_hits));
    ASSERT_GE(watched.series.size(), 10U);
    for (const SeriesPoint& point : watched.series) {
      for (const auto& [curve, value] : point.values) {
        if (curve.ends_with("best") || curve.ends_with("mean") || curve.ends_with("cost")) {
          EXPECT_FALSE(value < cost_of(plain) * (1 - 1e-9)) << curve;
        } else if (curve != "generation" && curve != "temperature") {
          EXPECT_FALSE(value < 0 || value > 1) << curve;
        }
      }
    }
    if (algorithm.name != "ga") continue;
    // This algorithm never loses its best, so its population has the best of the trace.
    for (const SeriesPoint& point : watched.series) {
      if (point.evaluations >= plain.trace.back().evaluations) {
        EXPECT_TRUE(close(point.values.at("pop_lr_best"), cost_of(plain)));
      }
    }
    EXPECT_GT(watched.series.front().values.at("pop_lr_diversity"),
              watched.series.back().values.at("pop_lr_diversity"));
  }
}

}  // namespace
}  // namespace clrip::test
