#include "engine/files/plan_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "clrip/detail/limits.hpp"
#include "engine/files/tables/titled_table.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

const TableOptions default_table_options;

TitledTable table_of_stops(const Sheet& sheet) {
  return {sheet,
          {{{"route", "route no", "route id", "tour"}, false, false},
           {{"depot", "warehouse"}, false, false},
           {{"retailer", "customer", "store", "shop"}, false, false},
           {{"vehicle", "vehicle type"}, false, false},
           {{"stop", "stop no", "sequence"}, true, false}},
          default_table_options};
}

/// clrip writes an apostrophe before a name that a spreadsheet would take for a formula.
Node without_guard(Node name) {
  if (name.text.starts_with('\'') && name.text.find_first_of("=+-@") == 1) name.text.erase(0, 1);
  return name;
}

/// A route's number is the same as 7, 07, 7.0 or in full-width digits.
std::string route_key(const Node& name) {
  const std::string text = narrowed(name.text);
  const std::optional<double> number = parse_number(text);
  return number && *number == std::floor(*number) ? format_number(*number) : text;
}

/// The rows of one route.
class RouteRows {
 public:
  explicit RouteRows(const Node& name)
      : name_(name.text), route_{.kind = Node::Kind::map, .where = name.where} {}

  void add(const Node& row) {
    for (const char* key : {"depot", "vehicle"}) {
      if (const Node* cell = row.find(key)) agree_on(without_guard(*cell));
    }
    const Node* number = row.find("stop");
    const double after_the_last = stops_.empty() ? 0 : stops_.back().first;
    stops_.emplace_back(number == nullptr ? after_the_last : number->number(),
                        without_guard(row.at("retailer")));
  }

  Node finish() && {
    if (route_.find("depot") == nullptr)
      route_.where.fail("route " + printable(name_) + " has no depot");
    std::ranges::stable_sort(stops_, {}, &std::pair<double, Node>::first);
    Node list{.kind = Node::Kind::list, .key = "retailers", .where = route_.where};
    for (auto& stop : stops_) list.children.push_back(std::move(stop.second));
    route_.children.push_back(std::move(list));
    route_.children.push_back(
        {.kind = Node::Kind::scalar, .key = "route", .text = name_, .where = route_.where});
    return std::move(route_);
  }

 private:
  void agree_on(const Node& cell) {
    const Node* first = route_.find(cell.key);
    if (first == nullptr) {
      route_.children.push_back(cell);
    } else if (first->text != cell.text) {
      cell.fail(fmt::format(
          "route {} has {} here, but {} on line {}; give all its rows the same, or leave the cell "
          "empty",
          printable(name_), in_quotes(cell.text), in_quotes(first->text), first->where.line()));
    }
  }

  std::string name_;
  Node route_;
  std::vector<std::pair<double, Node>> stops_;
};

}  // namespace

bool is_table_of_stops(const Sheet& sheet) {
  const TitledTable table = table_of_stops(sheet);
  return table.position_of("route") && table.position_of("depot") && table.position_of("retailer");
}

Node plan_from_table(const Sheet& sheet) {
  const TitledTable table = table_of_stops(sheet);
  table.check_header();
  const LocalNumbers numbers = table.numbers();
  std::vector<RouteRows> routes;
  std::map<std::string, std::size_t> places;
  for (const SheetRow& cells : table.rows(2 * max_retailers)) {
    const Node row = table.node_of(cells, numbers);
    // Totals and notes name no retailer and no depot.
    if (row.find("retailer") == nullptr && row.find("depot") == nullptr) continue;
    for (const std::string key : {"route", "retailer"}) {
      if (row.find(key) == nullptr) row.fail("this row has no " + key);
    }
    const auto [place, is_new] = places.emplace(route_key(row.at("route")), routes.size());
    if (is_new) routes.emplace_back(row.at("route"));
    routes[place->second].add(row);
  }
  Node list{.kind = Node::Kind::list, .key = "routes", .where = sheet.source};
  for (RouteRows& route : routes) list.children.push_back(std::move(route).finish());
  return {.kind = Node::Kind::map, .children = {std::move(list)}, .where = sheet.source};
}

}  // namespace clrip
