#include "tests/support/fixtures.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/files/model_keys/model_settings.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text_file.hpp"
#include "generators/generator.hpp"

namespace clrip::test {

namespace fs = std::filesystem;

fs::path source(const std::string& relative) {
  return fs::path(CLRIP_SOURCE_DIR) / relative;
}

Instance sample_instance(const std::string& name) {
  return read_instance(source("tests/data/instances/" + name + ".yaml"));
}

Instance generated(std::size_t depots, std::size_t retailers, std::uint64_t seed,
                   const std::vector<std::string>& settings) {
  Assignments assignments = {parse_assignment("depots=" + std::to_string(depots), "--set"),
                             parse_assignment("retailers=" + std::to_string(retailers), "--set")};
  for (const std::string& text : settings) assignments.push_back(parse_assignment(text, "--set"));
  if (std::ranges::none_of(assignments, is_model_key, &Node::key))
    return InstanceFamily(assignments, seed, {}).member(1);
  assignments.push_back(parse_assignment("seed=" + std::to_string(seed), "--set"));
  return generate_instance(assignments, 1);
}

Instance random_instance(Random& random, std::size_t depots, std::size_t retailers) {
  const auto spread = [&](double low, double high) {
    return low * std::pow(high / low, random.unit());
  };
  const auto often = [&](double value) { return random.chance(0.85) ? value : 0; };
  Instance instance = generated(depots, retailers, random.below(1'000'000));
  Model& model = instance.model;
  model.vehicle_capacity = spread(30, 5000);
  model.route_capacity = spread(600, 5000);
  model.dispatch_cost = spread(1, 1000);
  model.distance_cost = often(spread(0.05, 5));
  model.order_cost = often(spread(1, 300));
  model.holding_cost = spread(0.05, 10);
  model.shortage_cost = often(spread(0.05, 50));
  model.order_cost_in_quantity = random.chance(0.5);
  LeadTimeDemand& lead = model.lead_time_demand;
  lead.min = random.chance(0.5) ? 0 : spread(1, 40);
  lead.max = lead.min + often(spread(1, 100));
  if (random.chance(0.5)) lead.distribution = Distribution::normal;
  for (Retailer& retailer : instance.retailers) {
    retailer.demand = spread(20, 600);
    if (lead.distribution == Distribution::normal && random.chance(0.7)) {
      retailer.lead_time_mean = often(spread(1, 60));
      retailer.lead_time_sd = often(spread(0.5, 40));
    }
  }
  const double opening_scale = spread(10, 2000);
  for (Depot& depot : instance.depots) depot.opening_cost = often(opening_scale * spread(0.3, 1));
  if (random.chance(0.5)) {
    model.budget = std::ranges::min(instance.depots, {}, &Depot::opening_cost).opening_cost +
                   often(1.5 * opening_scale * random.unit());
  }
  return instance;
}

void add_random_matrix(Random& random, Instance& instance, bool is_symmetric) {
  const std::size_t size = node_count(instance);
  std::vector<double> matrix(size * size);
  for (std::size_t from = 0; from < size; ++from) {
    for (std::size_t to = 0; to < size; ++to) {
      if (from == to || std::min(from, to) >= instance.retailers.size()) continue;
      const double way = 1 + 400 * std::pow(random.unit(), 2);
      matrix[from * size + to] = is_symmetric && to < from ? matrix[to * size + from] : way;
    }
  }
  instance.distances = std::make_shared<const std::vector<double>>(std::move(matrix));
}

void remove_roads(Random& random, Instance& instance, double share, bool both_ways) {
  const std::size_t nodes = node_count(instance);
  std::vector<double> ways = *instance.distances;
  for (std::size_t from = 0; from < nodes; ++from) {
    for (std::size_t to = 0; to < (both_ways ? from : nodes); ++to) {
      if (from == to || std::min(from, to) >= instance.retailers.size() || !random.chance(share))
        continue;
      ways[from * nodes + to] = no_road;
      if (both_ways) ways[to * nodes + from] = no_road;
    }
  }
  instance.distances = std::make_shared<const std::vector<double>>(std::move(ways));
}

Instance awkward_instance(Random& random) {
  Instance instance = random_instance(random, {2 + random.below(2), 2 + random.below(6)});
  if (random.chance(0.4)) make_classical(random, instance);
  if (random.chance(0.4)) add_depot_capacities(random, instance);
  const bool has_matrix = random.chance(0.6);
  const bool is_symmetric = random.chance(0.5);
  if (has_matrix) add_random_matrix(random, instance, is_symmetric);
  if (random.chance(0.5)) add_fleet(random, instance);
  if (random.chance(0.2)) add_depot_rules(random, instance);
  if (has_matrix) remove_roads(random, instance, 0.6 * random.unit(), is_symmetric);
  return instance;
}

void make_classical(Random& random, Instance& instance) {
  constexpr std::array metrics = {Metric::euclidean, Metric::euclidean_round,
                                  Metric::euclidean_ceil};
  instance.model.objective = Objective::distance;
  instance.model.metric = metrics.at(random.below(metrics.size()));
  instance.model.route_capacity = 600 + static_cast<double>(random.below(900));
  // On a small map, rounding breaks the triangle inequality.
  const double shrink = random.chance(0.3) ? 0.02 : 1;
  const double grain = random.chance(0.5) ? 1 : 100;
  for (Retailer& retailer : instance.retailers) {
    retailer = {retailer.id,
                {retailer.at.x * shrink, retailer.at.y * shrink},
                random.chance(0.1) ? 0 : std::floor(retailer.demand / grain)};
  }
  instance.model.route_capacity /= grain;
  for (Depot& depot : instance.depots) depot.at = {depot.at.x * shrink, depot.at.y * shrink};
}

void add_depot_capacities(Random& random, Instance& instance) {
  const double total = total_demand(instance);
  for (Depot& depot : instance.depots) depot.capacity = 1 + total * (0.3 + 0.6 * random.unit());
}

void add_fleet(Random& random, Instance& instance) {
  Model& model = instance.model;
  const auto near = [&](double value) {
    const double changed = value * (0.4 + 1.4 * random.unit());
    return random.chance(0.7) ? std::optional(changed) : std::nullopt;
  };
  const double typical = 2 * reference_distance(instance, 0, instance.retailers.size()) + 1;
  if (random.chance(0.6)) model.max_route_length = typical * (1 + 2 * random.unit());
  for (std::size_t count = random.below(4); model.fleet.size() < count;) {
    model.fleet.push_back({"type " + std::to_string(model.fleet.size()),
                           near(model.vehicle_capacity), near(model.route_capacity),
                           near(model.dispatch_cost), near(model.distance_cost),
                           near(1.5 * typical)});
  }
}

void add_counts(Random& random, Instance& instance) {
  const std::size_t most = instance.retailers.size();
  for (VehicleType& type : instance.model.fleet) {
    if (random.chance(0.7)) type.count = random.below(most / 2 + 2);
  }
  if (instance.model.fleet.empty() || random.chance(0.3))
    instance.model.max_routes = 1 + random.below(most);
  for (Depot& depot : instance.depots) {
    if (random.chance(0.25)) depot.max_routes = random.below(3);
  }
}

std::size_t number_from_environment(const char* name, std::size_t fallback) {
  const char* text = std::getenv(name);
  return text == nullptr ? fallback : std::stoul(text);
}

void add_depot_rules(Random& random, Instance& instance) {
  for (Depot& depot : instance.depots) {
    if (random.chance(0.3))
      depot.status = random.chance(0.5) ? DepotStatus::open : DepotStatus::closed;
  }
  if (random.chance(0.5)) instance.model.min_open_depots = random.below(4);
  if (random.chance(0.5)) instance.model.max_open_depots = 1 + random.below(3);
}

void move_to_the_date_line(Instance& instance) {
  instance.model.metric = Metric::great_circle;
  const auto move = [](Point& at) { at = {std::remainder(178 + at.x / 50, 360), -18 + at.y / 50}; };
  for (Depot& depot : instance.depots) move(depot.at);
  for (Retailer& retailer : instance.retailers) move(retailer.at);
}

double cost_of(const Outcome& outcome) {
  return outcome.evaluation.cost.total();
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  } catch (const InfeasibleSolution& error) {
    return error.what();
  }
  return "no error";
}

std::string ending_of(const Instance& instance, const SolveOptions& options) try {
  solve(instance, options);
  return "solved";
} catch (const InputError& error) {
  if (!std::string_view(error.what()).starts_with("no feasible solution")) throw;
  return "plainly infeasible";
} catch (const NoSolutionExists&) {
  return "proven infeasible";
} catch (const SearchGaveUp&) {
  return "gave up";
}

std::vector<Row> parse_csv(const std::string& text) {
  std::vector<std::vector<std::string>> lines = {{""}};
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') {
      if (!is_quoted && i > 0 && text[i - 1] == '"') lines.back().back() += '"';
      is_quoted = !is_quoted;
    } else if (!is_quoted && text[i] == ',') {
      lines.back().emplace_back();
    } else if (!is_quoted && text[i] == '\n') {
      lines.push_back({""});
    } else {
      lines.back().back() += text[i];
    }
  }
  std::vector<Row> rows;
  for (std::size_t line = 1; line + 1 < lines.size(); ++line) {
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < lines[line].size(); ++i) row[lines[0].at(i)] = lines[line][i];
  }
  return rows;
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  write_atomically(*this / name, content);
  return *this / name;
}

}  // namespace clrip::test
