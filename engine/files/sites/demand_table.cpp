#include "engine/files/sites/demand_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/support/text.hpp"

namespace clrip {

const std::vector<WantedColumn>& demand_table_columns() {
  static const std::vector<WantedColumn> columns = {
      {.names = {"retailer", "retailer id", "customer", "store", "shop", "id", "name"},
       .is_number = false,
       .is_required = false,
       .phrases = {"retailer", "customer", "store", "shop", "outlet"}},
      {.names = {"product", "sku", "item", "article"},
       .is_number = false,
       .is_required = false,
       .phrases = {"product", "sku", "item", "article"}},
      {.names = {"demand", "quantity", "qty"},
       .is_required = false,
       .phrases = {"demand"},
       .may_be_blank = true}};
  return columns;
}

void add_demands(const Sheet& sheet, const TableOptions& options, Node& retailers,
                 Reading& reading) {
  const TitledTable table(sheet, demand_table_columns(), options);
  table.check_header();
  for (const WantedColumn& column : table.columns()) {
    if (table.position_of(column.key())) continue;
    table.header().where().fail(
        fmt::format("a table of demands needs one column each for retailer, product and demand; "
                    "name the one for {0} with --column {0}=TITLE",
                    column.key()));
  }

  std::map<std::string, Node*, std::less<>> maps;
  for (Node& site : retailers.children) {
    if (const Node* own = site.find("demand"))
      own->fail("is in the table of demands too; give it in one place");
    site.children.push_back({.kind = Node::Kind::map, .key = "demand", .where = site.where});
    maps.emplace(trim(site.at("id").scalar()), &site.children.back());
  }
  std::size_t rows = 0;
  bool has_warned = false;
  table.for_each_row([&](const Node& row) {
    const Node* retailer = row.find("retailer");
    const Node* product = row.find("product");
    const Node* demand = row.find("demand");
    const auto map = retailer == nullptr ? maps.end() : maps.find(trim(retailer->text));
    // Totals and notes name no product, and none of the retailers.
    if (product == nullptr && map == maps.end()) return;
    if (retailer == nullptr || product == nullptr)
      row.fail(product == nullptr ? "this row has no product" : "this row has no retailer");
    if (map == maps.end()) row.fail("there is no retailer " + in_quotes(retailer->text));
    const std::string name(trim(product->text));
    if (const Node* first = map->second->find(name)) {
      row.fail(fmt::format("{} has a demand for {} on line {} already", in_quotes(retailer->text),
                           in_quotes(name), first->where.line()));
    }
    if (std::ranges::count(options.products, name) == 0)
      row.fail("unknown product " + in_quotes(name) + suggestion(name, options.products));
    if (demand == nullptr && !std::exchange(has_warned, true))
      reading.warnings.push_back(
          row.where.describe("this row has no demand, which counts as 0, here and below."));
    map->second->children.push_back({.kind = Node::Kind::scalar,
                                     .key = name,
                                     .text = demand == nullptr ? "0" : demand->text,
                                     .where = row.where});
    ++rows;
  });
  reading.facts.push_back(sheet.source.describe(
      fmt::format("read {}, from the column {}.", counted(rows, "demand"),
                  in_quotes(table.titles()[table.position_of("demand").value()]))));
}

}  // namespace clrip
