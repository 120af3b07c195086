#include <cctype>
#include <numeric>
#include <set>

#include "engine/algorithms/lns/lenient_pricer.hpp"
#include "engine/algorithms/lns/recreate.hpp"
#include "engine/algorithms/lns/ruin.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "tests/support/testing.hpp"

// A new cost model needs no change in lns.

namespace clrip::test {
namespace {

/// The names in some C++, without those in comments and in the paths of headers.
std::set<std::string> names_in_code(const std::string& code) {
  std::set<std::string> names;
  for (const std::string& line : split(code, '\n')) {
    if (line.starts_with("#include")) continue;
    std::string name;
    for (const char letter : line.substr(0, line.find("//")) + ' ') {
      if (std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_') {
        name += letter;
      } else if (!name.empty()) {
        names.insert(std::exchange(name, {}));
      }
    }
  }
  return names;
}

/// The names by which this code knows one cost model from another.
std::set<std::string> model_names_in(const std::string& code) {
  std::set<std::string> known = {"vehicle_models", "with_one_vehicle_pricer", "RouteLimits",
                                 "CycleCost",      "InventoryCost",           "CostFloor",
                                 "price_route",    "lead_time_mean",          "lead_time_sd"};
  for (const SettingSpec& key : model_settings()) known.insert(split(key.name, '.').front());
  known.erase("budget");  // It limits the depots, whatever a route costs.
  const std::set<std::string> general = {"Pricer", "RoutePricer", "SearchPricer", "VehiclePricer",
                                         "LenientPricer"};
  std::set<std::string> found = names_in_code(code);
  std::erase_if(found, [&](const std::string& name) {
    return !known.contains(name) && (!name.ends_with("Pricer") || general.contains(name));
  });
  return found;
}

TEST(LnsModels, ItsSourcesNameNoPricerAndNoKeyOfARoutesCost) {
  EXPECT_EQ(model_names_in("FleetPricer(model).cost(Pricer::Load(), model.order_cost);  // fleet"),
            (std::set<std::string>{"FleetPricer", "order_cost"}));
  std::size_t files = 0;
  for (const auto& file : std::filesystem::directory_iterator(source("engine/algorithms/lns"))) {
    if (file.path().extension() == ".md") continue;
    EXPECT_EQ(model_names_in(read_text(file)), std::set<std::string>()) << file;
    ++files;
  }
  EXPECT_GT(files, 20U);
}

/// A model that clrip does not have: fuel goes by the weight on board, and so does the range.
struct FuelPricer {
  struct Load {
    double demand = 0;

    Load operator+(Load other) const { return {demand + other.demand}; }
  };

  static constexpr bool refuses_long_routes = true;

  static Load load_of(const Retailer& retailer) { return {retailer.demand}; }
  static double room_beside(double demand) { return 2000 - demand; }
  static bool can_carry(double demand) { return demand <= 2000; }
  static double reach_with(double demand) { return 700 - demand / 4; }
  static double reach_used(Load /*load*/, double length) { return length; }
  static bool can_drive(double demand, double length) {
    return can_carry(demand) && length <= reach_with(demand);
  }
  static double cost(Load load, double length) {
    return can_drive(load.demand, length) ? 40 + length * (1 + load.demand / 2000) : unlimited;
  }
  static void costs(std::span<const Load> loads, std::span<const double> lengths,
                    std::span<double> out) {
    std::ranges::transform(loads, lengths, out.begin(), cost);
  }
  static double floor(double /*demand*/, double length) { return length; }
  static double haulage_rate(double /*all_demand*/, double /*length*/) { return 2e-3; }
  static double dearest_full_route(Load /*load*/) { return 800; }
};

TEST(LnsModels, ItsMovesMendAndImproveASolutionUnderAModelThatItHasNeverSeen) {
  const Instance instance = generated(2, 12);
  const Distances distances(instance);
  const auto true_cost = [&](const Solution& solution) {
    double total = 0;
    for (const auto& [depot, stops] : solution.routes) {
      double demand = 0;
      for (const std::size_t stop : stops) demand += instance.retailers[stop].demand;
      total +=
          FuelPricer::cost({demand}, distances.path(stops) + distances.depot_legs(depot, stops));
    }
    return total;
  };
  Solution threes;
  Solution singles;
  for (std::size_t i = 0; i < 12; i += 3) threes.routes.push_back({0, {i, i + 1, i + 2}});
  for (std::size_t i = 0; i < 12; ++i) singles.routes.push_back({0, {i}});
  ASSERT_EQ(true_cost(threes), unlimited);
  ASSERT_LT(true_cost(singles), unlimited);

  using Lenient = lns::LenientPricer<FuelPricer>;
  Random random(1);
  const SideRows rows(instance);
  lns::Routing<Lenient> routing(instance, distances, rows, lns::lenient(FuelPricer(), instance));
  lns::Homes<Lenient> homes(instance.retailers.size(), distances, routing);
  const lns::Neighbours neighbours(instance, distances);
  lns::Recreate<Lenient> recreate(instance, distances, neighbours, routing, homes, random);
  homes.use(std::vector<std::size_t>{0, 1}, false);
  routing.assign(threes);
  std::vector<SiteIndex> everyone(instance.retailers.size());
  std::iota(everyone.begin(), everyone.end(), SiteIndex{0});
  std::vector<SiteIndex> removed;
  for (int trial = 0; trial < 200; ++trial) {
    random.shuffle(std::span(everyone));
    lns::ruin(routing, everyone, everyone.size(), 4, random, removed);
    recreate.survey(everyone, removed);
    for (const SiteIndex stop : removed) recreate.insert(stop);
    routing.rise() < 0 ? routing.commit() : routing.undo();
  }
  EXPECT_TRUE(routing.is_sound());
  EXPECT_LT(true_cost(routing.solution()), 0.7 * true_cost(singles));
  EXPECT_TRUE(close(routing.route_cost(), true_cost(routing.solution())));
}

}  // namespace
}  // namespace clrip::test
