#include "tests/support/random_terms.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "clrip/depot_rules.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/reference_pricing.hpp"
#include "tests/support/fixtures.hpp"

namespace clrip::test {
namespace {

struct KnownFormula {
  Term::Scope scope;
  const char* text;
  double (*in_cpp)(const TermSubject&);
};

const std::vector<KnownFormula>& known_formulas() {
  using S = const TermSubject&;
  using enum Term::Scope;
  static const std::vector<KnownFormula> all = {
      {route, "co2 * length * trips", [](S s) { return s.own * s.length * s.trips; }},
      {route, "length * trips * (co2 + quantity / 500)",
       [](S s) { return s.length * s.trips * (s.own + s.quantity / 500); }},
      {route, "quantity / (demand + 1)", [](S s) { return s.quantity / (s.demand + 1); }},
      {route, "trips", [](S s) { return s.trips; }},
      {route, "max(0, length - 150) + 5 * stops",
       [](S s) { return std::max(0.0, s.length - 150) + 5 * s.stops; }},
      {route, "stops > 2 ? 3 * co2 : co2", [](S s) { return s.stops > 2 ? 3 * s.own : s.own; }},
      {route, "sum(weight) * length ^ 1.5",
       [](S s) { return s.weights * std::pow(s.length, 1.5); }},
      {route, "log(1 + demand) + exp(-length / 200)",
       [](S s) { return std::log(1 + s.demand) + std::exp(-s.length / 200); }},
      {route, "abs(stops - 2) + sum(weight)",
       [](S s) { return std::abs(s.stops - 2) + s.weights; }},
      {route, "1", [](S) { return 1.0; }},
      {depot, "unit_cost * demand", [](S s) { return s.own * s.demand; }},
      {depot, "z * sqrt(sum((0.3 * demand)^2))",
       [](S s) { return 1.65 * 0.3 * std::sqrt(s.squares); }},
      {depot, "2 * unit_cost + sum(weight)", [](S s) { return 2 * s.own + s.weights; }},
      {depot, "stops ^ 2 * unit_cost", [](S s) { return s.stops * s.stops * s.own; }},
      {depot, "sqrt(sum(weight)) + min(stops, 2)",
       [](S s) { return std::sqrt(s.weights) + std::min(s.stops, 2.0); }}};
  return all;
}

bool is_over(double amount, double limit) {
  return amount > limit * (1 + 1e-12);
}

TermSubject subject_of(const Instance& instance, const std::vector<std::size_t>& stops) {
  TermSubject subject{.stops = static_cast<double>(stops.size())};
  for (const std::size_t stop : stops) {
    const Retailer& retailer = instance.retailers[stop];
    subject.demand += retailer.demand;
    subject.weights += retailer.numbers.at("weight");
    subject.squares += retailer.demand * retailer.demand;
  }
  return subject;
}

/// A route with one type of vehicle.
struct Drive {
  Route route;
  std::size_t type = 0;
  double cost = 0;
  std::vector<double> amounts = {};
};

/// Adds the terms of one scope. Returns false if an amount is above its `max_each`.
bool add_terms(const InstanceWithTerms& given, Term::Scope scope, const TermSubject& subject,
               double& cost, std::vector<double>& totals) {
  const std::vector<Term>& terms = given.instance.model.terms;
  totals.resize(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].scope != scope) continue;
    const double amount = given.in_cpp[i](subject);
    if (is_over(amount, terms[i].max_each)) return false;
    cost += terms[i].price * amount;
    totals[i] += amount;
  }
  return true;
}

/// One for each type that may drive the route.
std::vector<Drive> drives_of(const InstanceWithTerms& given, const std::vector<Model>& vehicles,
                             const Route& route) {
  const Model& model = given.instance.model;
  const RouteSummary summary = summarise(given.instance, route);
  std::vector<Drive> drives;
  for (std::size_t type = 0; type < vehicles.size() && summary.length != no_road; ++type) {
    if (!breaches_of(vehicles[type], summary).empty()) continue;
    const PricedRoute priced = price_route(vehicles[type], summary);
    const bool has_stock = model.objective == Objective::inventory;
    TermSubject subject = subject_of(given.instance, route.retailers);
    subject.length = summary.length;
    subject.quantity = has_stock ? priced.order_quantity : subject.demand;
    subject.trips = has_stock ? subject.demand / priced.order_quantity : 1;
    subject.own = (model.fleet.empty() ? model.constants : model.fleet[type].numbers).at("co2");
    Drive drive{route, type, priced.cost.total()};
    if (add_terms(given, Term::Scope::route, subject, drive.cost, drive.amounts))
      drives.push_back(std::move(drive));
  }
  return drives;
}

/// Chooses drives that serve each retailer once. They are listed by their set of retailers.
class DriveSearch {
 public:
  DriveSearch(const InstanceWithTerms& given, std::vector<std::vector<Drive>> by_set)
      : given_(given),
        rules_(given.instance),
        by_set_(std::move(by_set)),
        floors_(by_set_.size(), unlimited) {
    floors_[0] = 0;
    for (std::size_t set = 1; set < floors_.size(); ++set) {
      for (const Drive& drive : by_set_[set]) floors_[set] = std::min(floors_[set], drive.cost);
      for (std::size_t part = (set - 1) & set; part > 0; part = (part - 1) & set)
        floors_[set] = std::min(floors_[set], floors_[part] + floors_[set ^ part]);
    }
  }

  std::pair<double, std::vector<double>> best() && {
    serve(by_set_.size() - 1, 0);
    return best_;
  }

 private:
  void serve(std::size_t left, double cost) {
    if (cost + floors_[left] >= best_.first) return;
    if (left == 0) return judge(cost);
    for (std::size_t set = left; set > 0; set = (set - 1) & left) {
      if ((set >> std::countr_zero(left) & 1U) == 0) continue;
      for (const Drive& drive : by_set_[set]) {
        chosen_.push_back(&drive);
        serve(left ^ set, cost + drive.cost);
        chosen_.pop_back();
      }
    }
  }

  void judge(double cost) {
    const Instance& instance = given_.instance;
    const Model& model = instance.model;
    std::vector<double> totals(model.terms.size());
    for (const Drive* drive : chosen_)
      std::ranges::transform(totals, drive->amounts, totals.begin(), std::plus());
    const auto is_too_many = [&](std::optional<std::size_t> most, const auto& counts) {
      return most && static_cast<std::size_t>(std::ranges::count_if(chosen_, counts)) > *most;
    };
    if (is_too_many(model.max_routes, [](const Drive*) { return true; })) return;
    for (std::size_t type = 0; type < model.fleet.size(); ++type) {
      if (is_too_many(model.fleet[type].count, [&](const Drive* one) { return one->type == type; }))
        return;
    }
    DepotSet used;
    for (std::size_t index = 0; index < instance.depots.size(); ++index) {
      const Depot& depot = instance.depots[index];
      const auto is_own = [&](const Drive* one) { return one->route.depot == index; };
      std::vector<std::size_t> stops;
      for (const Drive* drive : chosen_) {
        if (is_own(drive)) std::ranges::copy(drive->route.retailers, std::back_inserter(stops));
      }
      if (stops.empty()) continue;
      used.push_back(index);
      TermSubject subject = subject_of(instance, stops);
      subject.own = depot.numbers.at("unit_cost");
      if (is_too_many(depot.max_routes, is_own) || is_over(subject.demand, depot.capacity) ||
          !add_terms(given_, Term::Scope::depot, subject, cost, totals))
        return;
    }
    for (std::size_t i = 0; i < totals.size(); ++i) {
      if (is_over(totals[i], model.terms[i].max_total)) return;
    }
    if (!rules_.allows(used, checked_limit)) return;
    cost += rules_.opening_cost(used);
    if (cost < best_.first) best_ = {cost, totals};
  }

  const InstanceWithTerms& given_;
  DepotRules rules_;
  std::vector<std::vector<Drive>> by_set_;
  std::vector<double> floors_;
  std::vector<const Drive*> chosen_;
  std::pair<double, std::vector<double>> best_{unlimited, {}};
};

/// Leaves out a drive that another from the same depot, with the same type, beats in everything.
void keep_unless_beaten(Drive drive, std::vector<Drive>& kept) {
  const auto beats = [](const Drive& one, const Drive& other) {
    return one.route.depot == other.route.depot && one.type == other.type &&
           one.cost <= other.cost &&
           std::ranges::equal(one.amounts, other.amounts, std::less_equal());
  };
  if (std::ranges::any_of(kept, [&](const Drive& one) { return beats(one, drive); })) return;
  std::erase_if(kept, [&](const Drive& one) { return beats(drive, one); });
  kept.push_back(std::move(drive));
}

void add_two_products(Random& random, Instance& instance) {
  instance.model.products = {{"milk", 0.5, 2 * instance.model.holding_cost}, {"rice"}};
  for (Retailer& retailer : instance.retailers) {
    const double share = random.unit();
    retailer.demands = {2 * share * retailer.demand, (1 - share) * retailer.demand};
    retailer.demand = volume_of(instance.model, retailer);
  }
}

Instance tiny_instance_with_numbers(Random& random) {
  Instance instance =
      random_instance(random, {2 + random.below(2), 2 + random.below(random.chance(0.4) ? 5 : 4)});
  if (random.chance(0.3)) {
    make_classical(random, instance);
  } else if (random.chance(0.2)) {
    add_two_products(random, instance);
  }
  if (random.chance(0.2)) add_depot_capacities(random, instance);
  if (random.chance(0.2)) add_random_matrix(random, instance, random.chance(0.5));
  if (random.chance(0.5)) add_fleet(random, instance);
  if (random.chance(0.15)) add_counts(random, instance);
  if (random.chance(0.1)) add_depot_rules(random, instance);
  if (instance.distances && random.chance(0.3)) remove_roads(random, instance, 0.2, true);
  Model& model = instance.model;
  if (instance.distances) model.metric = Metric::euclidean;
  model.constants["z"] = 1.65;
  if (model.fleet.empty()) model.constants["co2"] = 0.1 + random.unit();
  for (VehicleType& type : model.fleet)
    type.numbers["co2"] = random.chance(0.1) ? 0 : random.unit();
  for (Depot& depot : instance.depots) depot.numbers["unit_cost"] = random.unit();
  for (Retailer& retailer : instance.retailers)
    retailer.numbers["weight"] = random.chance(0.3) ? 0 : 3 * random.unit();
  return instance;
}

/// The total and the largest of a term's amounts in some plan, whether or not that is feasible.
std::pair<double, double> typical_amounts(Random& random, const InstanceWithTerms& given,
                                          double& cost) {
  const Term& term = given.instance.model.terms.back();
  const Model vehicle = vehicle_models(given.instance.model).front();
  std::pair<double, double> typical;
  cost = 0;
  for (const Route& route : random_routes(random, given.instance).routes) {
    RouteSummary summary = summarise(given.instance, route);
    summary.length = std::min(summary.length, 1000.0);
    const PricedRoute priced = price_route(vehicle, summary);
    TermSubject subject = subject_of(given.instance, route.retailers);
    const bool has_stock = vehicle.objective == Objective::inventory;
    if (term.scope == Term::Scope::route) {
      subject.length = summary.length;
      subject.quantity = has_stock ? priced.order_quantity : subject.demand;
      subject.trips = has_stock ? subject.demand / subject.quantity : 1;
    }
    subject.own = 0.5;
    const double amount = given.in_cpp.back()(subject);
    typical = {typical.first + amount, std::max(typical.second, amount)};
    cost += std::abs(priced.cost.total());
  }
  return typical;
}

}  // namespace

Solution random_routes(Random& random, const Instance& instance) {
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < instance.retailers.size(); ++i) order.push_back(i);
  random.shuffle(std::span(order));
  Solution solution;
  for (const std::size_t stop : order) {
    if (solution.routes.empty() || random.chance(0.45))
      solution.routes.push_back({random.below(instance.depots.size()), {}});
    solution.routes.back().retailers.push_back(stop);
  }
  return solution;
}

InstanceWithTerms tiny_instance_with_terms(Random& random) {
  InstanceWithTerms given{tiny_instance_with_numbers(random), {}};
  std::vector<Term>& terms = given.instance.model.terms;
  for (const std::size_t count = 1 + random.below(3); terms.size() < count;) {
    const KnownFormula& formula = known_formulas()[random.below(known_formulas().size())];
    Term& term =
        terms.emplace_back(Term{"t" + std::to_string(terms.size()), formula.scope, formula.text});
    given.in_cpp.emplace_back(formula.in_cpp);
    double cost = 0;
    const auto [total, largest] = typical_amounts(random, given, cost);
    term.price =
        random.chance(0.25) || total == 0 ? 0 : cost / total * std::pow(30, random.unit()) / 15;
    if (random.chance(0.3)) term.max_total = total * (0.5 + 0.6 * random.unit());
    if (random.chance(0.25)) term.max_each = largest * (0.6 + 0.6 * random.unit());
  }
  return given;
}

std::pair<double, std::vector<double>> price_with_terms(const InstanceWithTerms& given,
                                                        const Solution& solution) {
  const std::vector<Model> vehicles = vehicle_models(given.instance.model);
  std::vector<std::vector<Drive>> by_set(std::size_t{1} << given.instance.retailers.size());
  for (const Route& route : solution.routes) {
    std::size_t set = 0;
    for (const std::size_t stop : route.retailers) set |= std::size_t{1} << stop;
    by_set[set] = drives_of(given, vehicles, route);
  }
  return DriveSearch(given, std::move(by_set)).best();
}

double optimum_with_terms(const InstanceWithTerms& given) {
  const Instance& instance = given.instance;
  const std::vector<Model> vehicles = vehicle_models(instance.model);
  std::vector<std::vector<Drive>> by_set(std::size_t{1} << instance.retailers.size());
  for (std::size_t set = 1; set < by_set.size(); ++set) {
    Route route;
    for (std::size_t i = 0; i < instance.retailers.size(); ++i) {
      if ((set >> i & 1U) != 0) route.retailers.push_back(i);
    }
    do {
      if (!instance.distances && route.retailers.front() > route.retailers.back()) continue;
      for (route.depot = 0; route.depot < instance.depots.size(); ++route.depot) {
        for (Drive& drive : drives_of(given, vehicles, route))
          keep_unless_beaten(std::move(drive), by_set[set]);
      }
    } while (std::next_permutation(route.retailers.begin(), route.retailers.end()));
  }
  return DriveSearch(given, std::move(by_set)).best().first;
}

}  // namespace clrip::test
