#include "analysis/plan/plan_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "analysis/plan/plan_changes.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

bool has_inventory(const Instance& instance) {
  return instance.model.objective == Objective::inventory;
}

/// Builds a table from rows whose cells come with their titles, so that a column which only some
/// models have is named in one place.
class RowWriter {
 public:
  explicit RowWriter(Table& table) : table_(table) { table.rows.emplace_back(); }

  RowWriter& add(const std::string& title, Cell cell) {
    if (table_.rows.size() == 1) table_.header.push_back(title);
    table_.rows.back().push_back(std::move(cell));
    return *this;
  }

  /// A column for each term of this scope.
  RowWriter& add(const Instance& instance, Term::Scope scope, const std::vector<double>& amounts,
                 const std::string& prefix = "") {
    for (std::size_t i = 0; i < amounts.size(); ++i) {
      const Term& term = instance.model.terms[i];
      if (term.scope == scope) add(prefix + term.name, Cell::amount(amounts[i]));
    }
    return *this;
  }

 private:
  Table& table_;
};

Table depots_of(const Instance& instance, const Outcome& outcome) {
  Table table{.title = "Depots"};
  for (const std::size_t index : outcome.evaluation.open_depots) {
    std::size_t routes = 0;
    double demand = 0;
    for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
      if (outcome.solution.routes[i].depot != index) continue;
      ++routes;
      demand += outcome.evaluation.routes[i].demand;
    }
    const Depot& depot = instance.depots[index];
    RowWriter row(table);
    row.add("depot", {depot.id})
        .add("opening cost", Cell::amount(depot.opening_cost))
        .add("routes", Cell::of_count(routes))
        .add("demand", Cell::amount(demand));
    if (!instance.model.terms.empty())
      row.add(instance, Term::Scope::depot, outcome.evaluation.depot_terms[table.rows.size() - 1]);
    if (routes > 0) continue;
    table.notes.push_back(
        fmt::format("{} has no route, and is open only because of {}.", in_quotes(depot.id),
                    depot.status == DepotStatus::open ? "force_open" : "min_open_depots"));
  }
  return table;
}

Table routes_of(const Instance& instance, const Outcome& outcome) {
  Table table{.title = "Routes"};
  const std::vector<std::string> changes = outcome.start
                                               ? changes_by_route(instance, *outcome.start, outcome)
                                               : std::vector<std::string>();
  for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
    const Route& route = outcome.solution.routes[i];
    const PricedRoute& priced = outcome.evaluation.routes[i];
    RowWriter row(table);
    row.add("route", Cell::of_count(i + 1)).add("depot", {instance.depots[route.depot].id});
    if (!instance.model.fleet.empty())
      row.add("vehicle", {instance.model.fleet[priced.vehicle].name});
    if (outcome.start) row.add("change", {changes[i]});
    row.add("length", Cell::amount(priced.length)).add("demand", Cell::amount(priced.demand));
    if (has_inventory(instance)) {
      row.add("Q", Cell::amount(priced.order_quantity));
      if (priced.stocks.empty()) row.add("R", Cell::amount(priced.reorder_point));
      row.add("fill rate", Cell::share(priced.fill_rate(), true));
    }
    row.add(instance, Term::Scope::route, priced.terms);
    std::vector<std::string> stops;
    stops.reserve(route.retailers.size());
    for (const std::size_t stop : route.retailers) stops.push_back(instance.retailers[stop].id);
    row.add("cost", Cell::amount(priced.cost.total())).add("retailers", {join(stops, " > ")});
  }
  if (!has_inventory(instance)) return table;
  table.notes.emplace_back(
      "Q is the load of one trip, and R the stock at which the next is ordered.");
  if (!instance.model.products.empty())
    table.notes.emplace_back("A route's demand and Q count each product by its size.");
  table.notes.push_back("The plan's fill rate, the share of demand that is served from stock, is " +
                        Cell::share(outcome.evaluation.fill_rate(), true).text + '.');
  return table;
}

/// There may be a million, so the rows beyond `most_rows` are never built.
Table stocks_of(const Instance& instance, const Outcome& outcome, std::size_t most_rows) {
  Table table{.title = "Stocks", .keys = 2};
  std::size_t count = 0;
  std::set<std::string> left_out;
  for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
    for (const Stock& stock : outcome.evaluation.routes[i].stocks) {
      const std::string& retailer =
          instance.retailers[outcome.solution.routes[i].retailers[stock.stop.value_or(0)]].id;
      if (++count > most_rows) {
        if (stock.stop && retailer != table.rows.back()[1].text) left_out.insert(retailer);
        continue;
      }
      RowWriter row(table);
      row.add("route", Cell::of_count(i + 1));
      if (stock.stop) row.add("retailer", {retailer});
      if (!instance.model.products.empty())
        row.add("product", {instance.model.products[stock.product].name});
      row.add("demand", Cell::amount(stock.demand))
          .add("Q", Cell::amount(stock.order_quantity))
          .add("R", Cell::amount(stock.reorder_point))
          .add("fill rate", Cell::share(stock.fill_rate(), true));
    }
  }
  if (count <= most_rows) return table;
  table.notes.push_back(note_on_first_rows(most_rows, count, "the solution file"));
  table.left_out = std::move(left_out);
  return table;
}

/// The reorder point of the stock that serves this product at this stop, if any does.
Cell reorder_point_at(const PricedRoute& priced, std::size_t stop, std::size_t product) {
  if (priced.stocks.empty()) return Cell::amount(priced.reorder_point);
  const auto stock = std::ranges::find_if(priced.stocks, [&](const Stock& one) {
    return one.product == product && one.stop.value_or(stop) == stop;
  });
  return stock == priced.stocks.end() ? Cell() : Cell::amount(stock->reorder_point);
}

Table costs_of(const Instance& instance, const Outcome& outcome) {
  const CostParts& cost = outcome.evaluation.cost;
  Table parts{.title = "Costs",
              .header = {"part", "cost"},
              .rows = {{{"opening"}, Cell::amount(cost.opening)},
                       {{"transport"}, Cell::amount(cost.transport)}}};
  if (has_inventory(instance)) {
    parts.rows.push_back({{"ordering"}, Cell::amount(cost.ordering)});
    parts.rows.push_back({{"holding"}, Cell::amount(cost.holding)});
    parts.rows.push_back({{"shortage"}, Cell::amount(cost.shortage)});
  }
  for (std::size_t i = 0; i < outcome.evaluation.terms.size(); ++i) {
    const Term& term = instance.model.terms[i];
    const double amount = outcome.evaluation.terms[i];
    parts.rows.push_back({{fmt::format("{}: {} at {}", term.name, Cell::amount(amount).text,
                                       format_number(term.price))},
                          Cell::amount(term.price * amount)});
  }
  parts.rows.push_back({{"total"}, Cell::amount(cost.total())});
  if (outcome.optimal) {
    parts.notes.emplace_back("Proven optimal.");
  } else if (outcome.lower_bound) {
    const double saving = 1 - *outcome.lower_bound / cost.total();
    parts.notes.push_back(fmt::format(
        "Not proven optimal; no solution costs less than {}{}.",
        Cell::amount(*outcome.lower_bound).text,
        saving > 0 && saving < 1 ? fmt::format(", which is {:.2f}% less", 100 * saving) : ""));
  }
  return parts;
}

}  // namespace

PlanTables tabulate_plan(const Instance& instance, const Outcome& outcome,
                         std::size_t most_stocks) {
  return {
      fmt::format("{}: {} of {} open, {}", printable(instance.name),
                  outcome.evaluation.open_depots.size(), counted(instance.depots.size(), "depot"),
                  counted(outcome.solution.routes.size(), "route")),
      depots_of(instance, outcome),
      routes_of(instance, outcome),
      stocks_of(instance, outcome, most_stocks),
      costs_of(instance, outcome),
      outcome.start ? std::optional(changes_of(instance, *outcome.start, outcome)) : std::nullopt};
}

std::string to_terminal(const PlanTables& tables) {
  std::string text = tables.heading + '\n';
  for (Table table : {tables.depots, tables.routes, tables.stocks, tables.costs}) {
    if (table.rows.empty()) continue;
    table.title.clear();
    text += '\n' + to_terminal(table, unlimited);
  }
  if (!tables.changes) return text;
  text += '\n' + tables.changes->title + '\n';
  for (const std::string& note : tables.changes->notes) text += wrapped(note, "  ") + '\n';
  if (!tables.changes->rows.empty())
    text += '\n' + to_terminal({.header = tables.changes->header, .rows = tables.changes->rows},
                               unlimited);
  return text;
}

std::string stops_to_csv(const Instance& instance, const Outcome& outcome) {
  const bool is_on_earth = instance.model.metric == Metric::great_circle;
  Table table;
  for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
    const Route& route = outcome.solution.routes[i];
    const PricedRoute& priced = outcome.evaluation.routes[i];
    std::size_t previous = instance.retailers.size() + route.depot;
    std::size_t count = 0;
    for (const std::size_t stop : route.retailers) {
      const Retailer& retailer = instance.retailers[stop];
      RowWriter row(table);
      row.add("route", Cell::of_count(i + 1)).add("depot", {instance.depots[route.depot].id});
      if (!instance.model.fleet.empty())
        row.add("vehicle", {instance.model.fleet[priced.vehicle].name});
      row.add("stop", Cell::of_count(++count)).add("retailer", {retailer.id});
      if (instance.has_positions && is_on_earth)
        row.add("lat", Cell::amount(retailer.at.y)).add("lon", Cell::amount(retailer.at.x));
      if (instance.has_positions && !is_on_earth)
        row.add("x", Cell::amount(retailer.at.x)).add("y", Cell::amount(retailer.at.y));
      row.add("demand", Cell::amount(retailer.demand))
          .add("leg",
               Cell::amount(reference_distance(instance, std::exchange(previous, stop), stop)))
          .add("route_length", Cell::amount(priced.length))
          .add("route_demand", Cell::amount(priced.demand));
      const std::vector<Product>& products = instance.model.products;
      if (has_inventory(instance)) row.add("order_quantity", Cell::amount(priced.order_quantity));
      if (has_inventory(instance) && products.empty())
        row.add("reorder_point", reorder_point_at(priced, count - 1, 0));
      row.add("route_cost", Cell::amount(priced.cost.total()));
      if (has_inventory(instance)) row.add("fill_rate", Cell::share(priced.fill_rate(), false));
      for (std::size_t product = 0; product < products.size(); ++product) {
        row.add("demand." + products[product].name, Cell::amount(retailer.demands[product]));
        if (has_inventory(instance))
          row.add("reorder_point." + products[product].name,
                  reorder_point_at(priced, count - 1, product));
      }
      row.add(instance, Term::Scope::route, priced.terms, "terms.");
    }
  }
  const std::string text = to_csv(table);
  // Without a byte-order mark, Excel reads other letters than ASCII's in the local code page.
  const bool is_ascii =
      std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 128; });
  return is_ascii ? text : "\ufeff" + text;
}

}  // namespace clrip
