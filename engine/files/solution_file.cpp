#include "engine/files/solution_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "engine/files/benchmarks/vrplib_solution.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/files/plan_table.hpp"
#include "engine/files/tables/table_files.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/start.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Json = nlohmann::ordered_json;

class NameIndex {
 public:
  template <class Item>
  NameIndex(const std::vector<Item>& items, std::string Item::*name, const char* noun,
            std::vector<std::string>& unknown)
      : noun_(noun), unknown_(unknown) {
    for (std::size_t i = 0; i < items.size(); ++i) positions_[items[i].*name] = i;
  }

  /// Notes a name that it does not have.
  [[nodiscard]] std::optional<std::size_t> position_of(const Node& id) const {
    const auto found = positions_.find(trim(id.scalar()));
    if (found != positions_.end()) return found->second;
    unknown_.push_back(
        id.where.describe(fmt::format("the instance has no {} {}", noun_, in_quotes(id.text))));
    return std::nullopt;
  }

 private:
  const char* noun_;
  std::vector<std::string>& unknown_;
  std::map<std::string_view, std::size_t> positions_;
};

void note_once(const Node& id, std::vector<std::string>& ids) {
  if (std::ranges::count(ids, trim(id.text)) == 0) ids.emplace_back(trim(id.text));
}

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

Json stock_to_json(const Stock& stock, const Route& route, const Instance& instance) {
  Json entry;
  if (stock.stop) entry["retailer"] = instance.retailers[route.retailers[*stock.stop]].id;
  if (!instance.model.products.empty())
    entry["product"] = instance.model.products[stock.product].name;
  entry.update({{"demand", stock.demand},
                {"order_quantity", stock.order_quantity},
                {"reorder_point", stock.reorder_point},
                {"expected_shortage", stock.expected_shortage},
                {"fill_rate", stock.fill_rate()}});
  return entry;
}

/// By the terms' names, and only those of one scope if that is given.
Json amounts_to_json(const Instance& instance, const std::vector<double>& amounts,
                     std::optional<Term::Scope> scope = std::nullopt) {
  Json by_name = Json::object();
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    const Term& term = instance.model.terms[i];
    if (term.scope == scope.value_or(term.scope)) by_name[term.name] = amounts[i];
  }
  return by_name;
}

/// A cost is null where the start is not feasible, and a depot where the instance lacks it.
Json changes_from(const Start& start, const Instance& instance, const Outcome& outcome) {
  const std::optional<double> cost = cost_in_use(instance, start);
  Json changes = {{"cost", cost ? Json(*cost) : Json()},
                  {"saving", cost ? Json(*cost - outcome.evaluation.cost.total()) : Json()},
                  {"moved", Json::array()}};
  const Origins origins(instance, start);
  for (const auto& [depot, stops] : outcome.solution.routes) {
    for (const std::size_t stop : stops) {
      if (!origins.is_moved(stop, depot)) continue;
      const std::size_t from = origins.of(stop);
      changes["moved"].push_back(
          {{"retailer", instance.retailers[stop].id},
           {"from", from == Origins::gone ? Json() : Json(instance.depots[from].id)},
           {"to", instance.depots[depot].id}});
    }
  }
  return changes;
}

}  // namespace

std::vector<SeriesPoint> series_in(const Node& document) {
  const Node* map = document.find("series");
  if (map == nullptr || !map->is_map()) return {};
  SeriesRecorder series;
  for (const Node& curve : map->children) {
    for (const Node& point : curve.children) {
      std::vector<double> numbers;
      for (const Node& item : point.children)
        numbers.push_back(parse_number(item.text).value_or(unlimited));
      const auto is_amount = [](double number) { return number >= 0 && number < 1e18; };
      if (numbers.size() != 3 || !is_amount(numbers[0]) || !is_amount(numbers[1])) continue;
      series.add(curve.key,
                 {static_cast<std::uint64_t>(numbers[0]), numbers[1], {{curve.key, numbers[2]}}});
    }
  }
  return series.points();
}

Metrics metrics_in(const Node& document) {
  Metrics metrics;
  const Node* map = document.find("metrics");
  if (map != nullptr && map->is_map()) add_metrics(*map, "", metrics);
  return metrics;
}

Node parse_solution(std::string bytes, const Location& source, const Instance& instance) {
  const std::vector<Sheet> sheets = sheets_in(std::move(bytes), source.name(), "", {});
  const std::string* text = std::get_if<std::string>(&sheets.front().content);
  const bool may_be_table =
      text == nullptr || (!trim(*text).empty() && trim(*text).find_first_of("{[") != 0);
  for (const Sheet& sheet : sheets) {
    if (may_be_table && is_table_of_stops(sheet)) return plan_from_table(sheet);
  }
  if (text == nullptr || lowercase(source.name()).ends_with(".csv"))
    source.fail("a table of stops needs the columns route, depot and retailer");
  return is_vrplib_solution(*text) ? parse_vrplib_solution(*text, source, instance)
                                   : parse_json(*text, source);
}

StatedPlan plan_in(const Node& document, const Instance& instance) {
  StatedPlan plan;
  const NameIndex depots(instance.depots, &Depot::id, "depot", plan.unknown_sites);
  const NameIndex retailers(instance.retailers, &Retailer::id, "retailer", plan.unknown_sites);
  const NameIndex vehicles(instance.model.fleet, &VehicleType::name, "vehicle",
                           plan.unknown_vehicles);
  std::size_t count = 0;
  for (const Node& entry : list_of(document.at("routes"))) {
    ++count;
    const std::optional<std::size_t> depot = depots.position_of(entry.at("depot"));
    if (!depot) note_once(entry.at("depot"), plan.gone.depots);
    std::vector<std::size_t>& stops =
        depot ? plan.solution.routes.emplace_back(Route{*depot, {}}).retailers : plan.without_depot;
    for (const Node& id : list_of(entry.at("retailers"))) {
      if (const std::optional<std::size_t> stop = retailers.position_of(id)) {
        stops.push_back(*stop);
      } else {
        plan.gone.retailers.emplace_back(trim(id.text));
      }
    }
    if (depot && stops.size() < entry.at("retailers").children.size())
      plan.gone.shortened.push_back(plan.vehicles.size());
    const auto scalar_at = [&](const char* key) {
      const Node* value = entry.find(key);
      return value != nullptr && value->kind == Node::Kind::scalar ? value : nullptr;
    };
    const Node* vehicle = instance.model.fleet.empty() ? nullptr : scalar_at("vehicle");
    (depot ? plan.vehicles : plan.gone.routes)
        .push_back(vehicle == nullptr ? std::nullopt : vehicles.position_of(*vehicle));
    if (!depot) continue;
    plan.names.push_back(scalar_at("route") == nullptr ? std::to_string(count)
                                                       : printable(entry.at("route").text));
  }
  return plan;
}

Solution solution_from(const Node& document, const Instance& instance) {
  StatedPlan plan = plan_in(document, instance);
  if (!plan.unknown_sites.empty()) throw InfeasibleSolution(plan.unknown_sites.front());
  return std::move(plan.solution);
}

Start start_from(const Node& document, const Instance& instance,
                 std::vector<std::string>* warnings) {
  constexpr std::size_t most_warnings = 5;
  StatedPlan plan = plan_in(document, instance);
  Start start{.solution = {}, .without_depot = std::move(plan.without_depot), .gone = plan.gone};
  start.gone.shortened.clear();
  for (std::size_t i = 0; i < plan.vehicles.size(); ++i) {
    const bool is_shortened = std::ranges::binary_search(plan.gone.shortened, i);
    if (plan.solution.routes[i].retailers.empty()) {
      if (is_shortened) start.gone.routes.push_back(plan.vehicles[i]);
      continue;
    }
    if (is_shortened) start.gone.shortened.push_back(start.vehicles.size());
    start.solution.routes.push_back(std::move(plan.solution.routes[i]));
    start.vehicles.push_back(plan.vehicles[i]);
  }
  if (start.solution.routes.empty() && start.without_depot.empty())
    document.where.at_line(0).fail("this plan has none of the instance's retailers");

  std::vector<std::string> unknown = std::move(plan.unknown_sites);
  unknown.insert(unknown.end(), plan.unknown_vehicles.begin(), plan.unknown_vehicles.end());
  for (std::size_t i = 0; warnings != nullptr && i < std::min(unknown.size(), most_warnings); ++i)
    warnings->push_back(unknown[i] + ", so the start goes without it.");
  if (warnings != nullptr && unknown.size() > most_warnings)
    warnings->push_back("it lacks " + counted(unknown.size() - most_warnings, "more name") +
                        " of the start.");
  return start;
}

std::optional<std::string> find_misstated_cost(const Node& document, double cost) {
  const Node* stated = document.find("total_cost");
  if (stated == nullptr || stated->kind == Node::Kind::empty) return std::nullopt;
  const double rounding = last_digit_of(stated->scalar()) / 2;
  if (std::abs(stated->number() - cost) <= rounding + 1e-9 * std::abs(cost)) return std::nullopt;
  return stated->where.describe(
      fmt::format("total_cost is {}, but the routes cost {:.6f}", stated->text, cost));
}

bool is_in_another_unit(const Node& document, const Instance& instance, double cost) {
  // Some of those costs come from distances that were rounded to three decimals.
  constexpr double tolerance = 1e-5;
  if (instance.model.fleet.empty() || !lowercase(document.where.name()).ends_with(".sol"))
    return false;
  const double digits = std::log10(document.at("total_cost").number() / cost);
  return std::round(digits) != 0 && std::abs(digits - std::round(digits)) < tolerance;
}

std::string hint_on_rounding(const Node& document, Instance instance, const Solution& solution) {
  if (instance.distances || !is_rounded(instance.model.metric)) return "";
  instance.model.metric = Metric::euclidean;
  if (find_misstated_cost(document, audit(instance, solution).evaluation.cost.total())) return "";
  return "; the stated cost fits unrounded distances, which --set metric=euclidean gives";
}

std::string solution_to_json(const Instance& instance, const Outcome& outcome) {
  const CostParts& cost = outcome.evaluation.cost;
  Json document = {{"instance", instance.name}, {"total_cost", cost.total()}};
  if (outcome.lower_bound) {
    document["lower_bound"] = *outcome.lower_bound;
    document["optimal"] = outcome.optimal;
  }
  if (instance.model.objective == Objective::inventory)
    document["fill_rate"] = outcome.evaluation.fill_rate();
  if (outcome.start) document["start"] = changes_from(*outcome.start, instance, outcome);
  document["cost"] = {{"opening", cost.opening},
                      {"transport", cost.transport},
                      {"ordering", cost.ordering},
                      {"holding", cost.holding},
                      {"shortage", cost.shortage}};
  if (!instance.model.terms.empty()) {
    document["cost"]["terms"] = cost.terms;
    document["terms"] = amounts_to_json(instance, outcome.evaluation.terms);
  }
  for (const std::size_t depot : outcome.evaluation.open_depots) {
    document["open_depots"].push_back(instance.depots[depot].id);
  }
  for (std::size_t i = 0; i < outcome.evaluation.depot_terms.size(); ++i) {
    const Json amounts =
        amounts_to_json(instance, outcome.evaluation.depot_terms[i], Term::Scope::depot);
    if (!amounts.empty())
      document["depot_terms"][instance.depots[outcome.evaluation.open_depots[i]].id] = amounts;
  }
  // The routes become text one by one, since all their stocks as a tree would take ten times the
  // room.
  const auto text_of = [](const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace);
  };
  std::string text = text_of(document);
  text.replace(text.size() - 2, 2, ",\n  \"routes\": [");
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
      entry["fill_rate"] = priced.fill_rate();
    }
    for (const Stock& stock : priced.stocks)
      entry["stocks"].push_back(stock_to_json(stock, route, instance));
    if (Json amounts = amounts_to_json(instance, priced.terms, Term::Scope::route);
        !amounts.empty())
      entry["terms"] = std::move(amounts);
    entry["cost"] = priced.cost.total();
    text += i == 0 ? "" : ",";
    for (const std::string& line : split(text_of(entry), '\n')) text.append("\n    ").append(line);
  }
  text += "\n  ]\n}\n";
  return text;
}

}  // namespace clrip
