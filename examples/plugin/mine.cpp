// An algorithm for clrip. It inserts each retailer where that adds least, in several random orders.

#include <clrip/plugin.hpp>
#include <numeric>

using namespace clrip;

/// One try. Its cost is `unlimited` if some retailer fits nowhere.
template <RoutePricer Pricer>
SearchResult insert_all(const Instance& instance, const Distances& distances, const Pricer& pricer,
                        const std::vector<std::size_t>& order) {
  struct Tour {
    Route route;
    typename Pricer::Load load = {};
    double length = 0;
    double cost = 0;
  };
  std::vector<Tour> tours;  // Each depot always has an empty one, to start a new route in.
  for (std::size_t depot = 0; depot < instance.depots.size(); ++depot)
    tours.push_back({{depot, {}}});
  std::vector<std::vector<std::size_t>> served(instance.depots.size());
  const auto depot_costs = [&, rules = DepotRules(instance), terms = DepotTerms(instance)] {
    DepotSet used;
    double cost = 0;
    for (std::size_t depot = 0; depot < served.size(); ++depot) {
      if (!served[depot].empty()) used.push_back(depot);
      cost += terms.cost(depot, served[depot]);
    }
    return rules.allows(used) ? cost + rules.opening_cost(used) : unlimited;
  };
  for (const std::size_t retailer : order) {
    double least = unlimited;
    Tour best;
    Tour* replaced = nullptr;
    for (Tour& tour : tours) {
      const auto& [route, old_load, old_length, old_cost] = tour;
      const auto load = old_load + pricer.load_of(instance.retailers[retailer]);
      served[route.depot].push_back(retailer);
      const double opening = pricer.can_carry(load.demand) ? depot_costs() : unlimited;
      served[route.depot].pop_back();
      const std::size_t home = distances.depot_node(route.depot);
      for (std::size_t place = 0; place <= route.retailers.size(); ++place) {
        const std::size_t from = place == 0 ? home : route.retailers[place - 1];
        const std::size_t to = place == route.retailers.size() ? home : route.retailers[place];
        const double length =
            old_length + distances(from, retailer) + distances(retailer, to) - distances(from, to);
        if (!pricer.can_drive(load.demand, length)) continue;
        const double cost = pricer.cost(load, length);
        if (opening + cost - old_cost >= least) continue;
        least = opening + cost - old_cost;
        best = {route, load, length, cost};
        best.route.retailers.insert(best.route.retailers.begin() + std::ptrdiff_t(place), retailer);
        replaced = &tour;
      }
    }
    if (replaced == nullptr) return {.solution = {}, .cost = unlimited};
    *replaced = best;
    if (best.route.retailers.size() == 1) tours.push_back({{best.route.depot, {}}});
    served[best.route.depot].push_back(retailer);
  }
  SearchResult result{.solution = {}, .cost = depot_costs()};
  for (const Tour& tour : tours) {
    if (!tour.route.retailers.empty()) result.solution.routes.push_back(tour.route);
    result.cost += tour.cost;
  }
  return result;
}

SearchResult search(const Instance& instance, const Settings& settings, Random& random,
                    const Stop& stop, Trace& trace) {
  const Distances distances(instance);
  std::vector<std::size_t> order(instance.retailers.size());
  std::iota(order.begin(), order.end(), 0);
  SearchResult best{.solution = {}, .cost = unlimited};
  std::size_t tries = 0;
  do {
    random.shuffle(std::span(order));
    const SearchResult found = with_pricer(instance.model, [&](const auto& pricer) {
      return insert_all(instance, distances, pricer, order);
    });
    if (found.cost >= best.cost) continue;
    best = found;
    trace.improved(best.cost, tries + 1);
  } while (++tries < settings.count("tries") && !stop.reached());
  if (best.cost == unlimited) throw SearchGaveUp();
  best.evaluations = tries;
  return best;
}

CLRIP_PLUGIN(plugin) {
  plugin.algorithms.push_back(
      {.name = "mine",
       .summary = "Cheapest insertion in a random order.",
       .parameters = {{"tries", SettingSpec::Type::integer, 10, "orders to try", 1}},
       .supports_fleets = true,
       .supports_depot_rules = true,
       .search = search,
       .supports_terms = true});
}
