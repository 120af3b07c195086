#include "engine/files/sites/site_columns.hpp"

#include <algorithm>

#include "engine/files/tables/titled_table.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::vector<WantedColumn> position_columns() {
  return {{{"x", "x coord", "x coordinate", "easting"}, true, false},
          {{"y", "y coord", "y coordinate", "northing"}, true, false},
          {.names = {"lat", "latitude"}, .is_required = false, .is_degrees = true},
          {.names = {"lon", "longitude", "lng", "long"}, .is_required = false, .is_degrees = true}};
}

std::vector<WantedColumn> columns_for(const std::vector<std::string>& nouns,
                                      const std::vector<WantedColumn>& own) {
  WantedColumn id{.names = {"id"},
                  .is_number = false,
                  .is_required = false,
                  .phrases = {"id", "name", "label", "city", "town"},
                  .vague_phrases = {"code", "no", "nr", "number", "location", "place", "address"}};
  for (const std::string& noun : nouns) id.names.push_back(noun + " id");
  id.names.insert(id.names.end(), {"code", "name"});
  for (const std::string& noun : nouns) id.names.insert(id.names.end(), {noun, noun + " name"});
  id.vague_phrases.insert(id.vague_phrases.end(), nouns.begin(), nouns.end());
  std::vector<WantedColumn> columns = position_columns();
  columns.insert(columns.begin(), id);
  columns.insert(columns.end(), own.begin(), own.end());
  return columns;
}

}  // namespace

const char* amount_key_of(Role role) {
  return role == Role::depot ? "opening_cost" : "demand";
}

const std::vector<std::string>& words_for(Role role) {
  static const std::vector<std::string> depots = {
      "depot", "warehouse", "dc",         "distribution centre", "distribution center",
      "hub",   "facility",  "facilities", "candidate",           "plant"};
  static const std::vector<std::string> retailers = {"retailer", "customer", "store", "shop",
                                                     "client",   "outlet",   "demand"};
  return role == Role::depot ? depots : retailers;
}

bool is_amount_key(const std::string& key, Role role) {
  return key.substr(0, key.find('.')) == amount_key_of(role);
}

std::vector<WantedColumn> site_columns(Role role, const TableOptions& options) {
  static const std::vector<WantedColumn> depots = columns_for(
      {"depot", "warehouse", "site"},
      {{.names = {"opening_cost", "fixed cost"},
        .phrases = {"opening cost", "open cost", "fixed cost", "fix cost", "setup cost",
                    "fixed charge", "rent", "lease"},
        .vague_phrases = {"cost"},
        .contrary_phrases = {"per unit", "unit cost", "per case", "per pallet", "per trip",
                             "variable", "km",        "mile",     "sqm",        "holding",
                             "handling", "transport", "shipping", "delivery",   "vehicle",
                             "truck",    "centre",    "center",   "end",        "date",
                             "term"},
        .remedy = ", or give every depot one cost with --opening-cost N"},
       {.names = {"capacity"},
        .is_required = false,
        .phrases = {"capacity", "capacities", "cap"},
        .contrary_phrases = {"vehicle", "truck", "van", "route", "used", "spare", "free", "min",
                             "minimum", "cost", "utilisation", "utilization"}},
       {{"max_routes", "maximum routes"}, true, false}});
  static const std::vector<WantedColumn> retailers = columns_for(
      {"retailer", "customer", "store", "shop", "site"},
      {{.names = {"demand"},
        .phrases = {"demand"},
        .contrary_phrases = {"sd", "std", "stdev", "deviation", "variance", "var", "lead", "growth",
                             "share", "rank", "class", "id", "point"}},
       {{"lead_time_mean"}, true, false},
       {{"lead_time_sd"}, true, false}});
  std::vector<WantedColumn> columns = role == Role::depot ? depots : retailers;
  for (const std::string& name : options.own_numbers.at(static_cast<std::size_t>(role)))
    columns.push_back({{name}, true, false});
  if (role == Role::depot || options.products.empty()) return columns;
  const auto demand = std::ranges::find(columns, "demand", &WantedColumn::key);
  const std::vector<std::string> contrary = demand->contrary_phrases;
  columns.erase(demand);
  for (const std::string& name : options.products) {
    if (options.has_demand_table) break;
    // Phrases go by their letters alone, and would not tell P1 from P2.
    columns.push_back(
        {.names = {"demand." + name, name, name + " demand"},
         .phrases = has_digit(name) ? std::vector<std::string>() : std::vector{lowercase(name)},
         .contrary_phrases = has_phrase(name, contrary) ? std::vector<std::string>() : contrary,
         .may_be_blank = true});
  }
  return columns;
}

std::vector<WantedColumn> site_columns_with_loose_positions(Role role,
                                                            const TableOptions& options) {
  std::vector<WantedColumn> columns = site_columns(role, options);
  for (WantedColumn& column : columns) {
    if (!is_position_title(column.key())) continue;
    column.phrases = column.names;
    column.contrary_phrases = {"term", "haul"};
  }
  // It comes first, so that a title such as "Lat, long" is not taken for one of the two.
  columns.insert(columns.begin(),
                 {.names = {"position"},
                  .is_number = false,
                  .is_required = false,
                  .phrases = {"position", "coordinate", "coord", "location", "gps", "geometry",
                              "wkt", "lat", "latitude", "lat lon", "lat lng", "lat long"}});
  return columns;
}

std::vector<std::string> keys_of(const std::vector<WantedColumn>& columns) {
  std::vector<std::string> keys(columns.size());
  std::ranges::transform(columns, keys.begin(), &WantedColumn::key);
  return keys;
}

bool is_position_title(const std::string& title) {
  static const std::vector<WantedColumn> columns = position_columns();
  return std::ranges::any_of(columns, [key = title_key(title)](const WantedColumn& column) {
    return std::ranges::count(column.names, key, title_key) > 0;
  });
}

}  // namespace clrip
