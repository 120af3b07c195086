#include "engine/files/solution_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "clrip/detail/route_limits.hpp"
#include "engine/files/benchmarks/vrplib_solution.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/model/fleet.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Json = nlohmann::ordered_json;

class IdIndex {
 public:
  template <class Site>
  IdIndex(const std::vector<Site>& sites, const char* noun) : noun_(noun) {
    for (std::size_t i = 0; i < sites.size(); ++i) positions_[sites[i].id] = i;
  }

  [[nodiscard]] std::size_t position_of(const Node& id) const {
    const auto found = positions_.find(trim(id.scalar()));
    if (found != positions_.end()) return found->second;
    throw InfeasibleSolution(
        id.where.describe(fmt::format("the instance has no {} {}", noun_, in_quotes(id.text))));
  }

 private:
  const char* noun_;
  std::map<std::string_view, std::size_t> positions_;
};

const std::vector<Node>& list_of(const Node& node) {
  if (!node.is_list()) node.fail("expected a list");
  return node.children;
}

/// What the last digit of a number is worth as it was written: 0.01 in 7778.02 and in 7.77802e+03.
double last_digit_of(std::string_view number) {
  const std::string_view digits = number.substr(0, number.find_first_of("eE"));
  const std::string_view fraction = digits.substr(std::min(digits.find('.'), digits.size()));
  const auto decimals =
      std::ranges::count_if(fraction, [](char c) { return c >= '0' && c <= '9'; });
  // With no leading digit but 0, as in 0e9, the exponent could make any cost fit.
  const bool has_exponent = digits.size() < number.size() && parse_number(digits) != 0;
  const double exponent =
      has_exponent ? parse_number(number.substr(digits.size() + 1)).value_or(0) : 0;
  return std::pow(10.0, exponent - static_cast<double>(decimals));
}

void add_metrics(const Node& map, const std::string& prefix, Metrics& metrics) {
  for (const Node& entry : map.children) {
    if (entry.is_map()) add_metrics(entry, prefix + entry.key + '.', metrics);
    if (const std::optional<double> number = parse_number(entry.text))
      metrics[prefix + entry.key] = *number;
    if (entry.text == "true" || entry.text == "false")
      metrics[prefix + entry.key] = entry.text == "true" ? 1 : 0;
  }
}

}  // namespace

Metrics metrics_in(const Node& document) {
  Metrics metrics;
  const Node* map = document.find("metrics");
  if (map != nullptr && map->is_map()) add_metrics(*map, "", metrics);
  return metrics;
}

Node parse_solution(const std::string& text, const Location& source, const Instance& instance) {
  return is_vrplib_solution(text) ? parse_vrplib_solution(text, source, instance)
                                  : parse_json(text, source);
}

Solution solution_from(const Node& document, const Instance& instance) {
  const IdIndex depots(instance.depots, "depot");
  const IdIndex retailers(instance.retailers, "retailer");
  Solution solution;
  for (const Node& entry : list_of(document.at("routes"))) {
    Route& route = solution.routes.emplace_back();
    route.depot = depots.position_of(entry.at("depot"));
    for (const Node& id : list_of(entry.at("retailers"))) {
      route.retailers.push_back(retailers.position_of(id));
    }
  }
  return solution;
}

std::optional<std::string> find_misstated_cost(const Node& document, double cost) {
  const Node* stated = document.find("total_cost");
  if (stated == nullptr || stated->kind == Node::Kind::empty) return std::nullopt;
  const double rounding = last_digit_of(stated->scalar()) / 2;
  if (std::abs(stated->number() - cost) <= rounding + 1e-9 * std::abs(cost)) return std::nullopt;
  return stated->where.describe(
      fmt::format("total_cost is {}, but the routes cost {:.6f}", stated->text, cost));
}

std::string hint_on_rounding(const Node& document, Instance instance, const Solution& solution) {
  if (instance.distances || !is_rounded(instance.model.metric)) return "";
  instance.model.metric = Metric::euclidean;
  instance.model.max_route_length = unlimited;
  for (VehicleType& type : instance.model.fleet) type.max_route_length.reset();
  if (find_misstated_cost(document, evaluate(instance, solution).cost.total())) return "";
  return "; the stated cost fits unrounded distances, which --set metric=euclidean gives";
}

std::optional<std::string> find_misstated_vehicle(const Node& document, const Instance& instance,
                                                  const Solution& solution) {
  const std::vector<VehicleType>& fleet = instance.model.fleet;
  const std::vector<Model> vehicles = vehicle_models(instance.model);
  for (std::size_t i = 0; i < solution.routes.size() && !fleet.empty(); ++i) {
    const Node* stated = document.at("routes").children[i].find("vehicle");
    if (stated == nullptr || stated->kind == Node::Kind::empty) continue;
    const RouteSummary route = summarise(instance, solution.routes[i]);
    const PricedRoute cheapest = price_with_cheapest(vehicles, route).value();
    const auto type = std::ranges::find(fleet, trim(stated->scalar()), &VehicleType::name);
    std::string fault = "which the fleet does not have";
    if (type != fleet.end()) {
      const Model& own = vehicles[static_cast<std::size_t>(type - fleet.begin())];
      const std::optional<std::string> breach = find_breach(own, route);
      const double least = cheapest.cost.total();
      if (!breach && price_route(own, route).cost.total() <= least + 1e-9 * std::abs(least))
        continue;
      fault = breach ? "for which it " + *breach : "which costs more";
    }
    return stated->where.describe(fmt::format("route {} takes {}, not {}, {}", i + 1,
                                              in_quotes(fleet[cheapest.vehicle].name),
                                              in_quotes(stated->text), fault));
  }
  return std::nullopt;
}

std::string solution_to_json(const Instance& instance, const Outcome& outcome) {
  const CostParts& cost = outcome.evaluation.cost;
  Json document = {{"instance", instance.name}, {"total_cost", cost.total()}};
  if (outcome.lower_bound) {
    document["lower_bound"] = *outcome.lower_bound;
    document["optimal"] = outcome.optimal;
  }
  document["cost"] = {{"opening", cost.opening},
                      {"transport", cost.transport},
                      {"ordering", cost.ordering},
                      {"holding", cost.holding},
                      {"shortage", cost.shortage}};
  for (const std::size_t depot : outcome.evaluation.open_depots) {
    document["open_depots"].push_back(instance.depots[depot].id);
  }
  for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
    const Route& route = outcome.solution.routes[i];
    const PricedRoute& priced = outcome.evaluation.routes[i];
    Json entry = {{"depot", instance.depots[route.depot].id}};
    if (!instance.model.fleet.empty()) entry["vehicle"] = instance.model.fleet[priced.vehicle].name;
    for (const std::size_t stop : route.retailers) {
      entry["retailers"].push_back(instance.retailers[stop].id);
    }
    entry["length"] = priced.length;
    entry["demand"] = priced.demand;
    if (instance.model.objective == Objective::inventory) {
      entry["order_quantity"] = priced.order_quantity;
      entry["reorder_point"] = priced.reorder_point;
      entry["expected_shortage"] = priced.expected_shortage;
    }
    entry["cost"] = priced.cost.total();
    document["routes"].push_back(std::move(entry));
  }
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace clrip
