#include "experiments/spec/table_specs.hpp"

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string read_published_name(const Node& name, const TableSpec& table) {
  if (std::ranges::none_of(table.published,
                           [&](const Levels& row) { return row.contains(name.scalar()); })) {
    name.fail("no published row has " + in_quotes(name.scalar()));
  }
  return name.text;
}

ColumnSpec read_column(const Node& node, const TableSpec& table, const Selectors& selectors) {
  node.allow_only({"title", "value", "statistic", "where", "improvement_over", "published",
                   "distance_from", "block"});
  ColumnSpec column;
  if (const Node* block = node.find("block")) column.block = whole_number(*block, 1);
  if (const Node* published = node.find("published")) {
    if (table.published_keys() != table.rows)
      published->fail("the published rows are not this table's rows; use 'distance_from'");
    column.published = read_published_name(*published, table);
    column.title = text_or(node, "title", "published " + column.published);
    return column;
  }
  if (const Node* value = node.find("value")) column.value = selectors.measure(*value);
  if (const Node* statistic = node.find("statistic")) {
    column.statistic = choice_of(*statistic, statistics);
  }
  column.where = selectors.levels(node.find("where"));
  column.improvement_over = selectors.levels(node.find("improvement_over"));
  column.title = text_or(node, "title", statistics.of(column.statistic) + ' ' + column.value);
  if (const Node* name = node.find("distance_from")) {
    if (column.value == "sites") name->fail("needs a value that is a number");
    column.distance_from = read_published_name(*name, table);
  }
  return column;
}

Levels read_published_row(const Node& node, const TableSpec& table) {
  Levels row;
  for (const std::string& key : table.published_keys()) static_cast<void>(node.at(key));
  for (const Node& entry : node.entries()) row[entry.key] = entry.scalar();
  return row;
}

}  // namespace

std::vector<TableSpec> read_tables(const Node& tables, const Study& study,
                                   const Selectors& selectors) {
  std::vector<TableSpec> all;
  for (const Node& node : tables.items()) {
    node.allow_only({"name", "title", "rows", "where", "columns", "published", "published_by"});
    TableSpec table;
    const std::string suffix = all.empty() ? "" : '-' + std::to_string(all.size() + 1);
    table.name = text_or(node, "name", study.name + suffix);
    if (std::ranges::count(all, table.name, &TableSpec::name) > 0) {
      node.fail("another table is named " + in_quotes(table.name));
    }
    table.title = text_or(node, "title", study.title);
    table.rows = selectors.keys(&node.at("rows"));
    table.where = selectors.levels(node.find("where"));
    table.published_by = selectors.keys(node.find("published_by"));
    if (const Node* published = node.find("published")) {
      for (const Node& row : published->items()) {
        table.published.push_back(read_published_row(row, table));
      }
    }
    if (const Node* columns = node.find("columns")) {
      for (const Node& column : columns->items()) {
        table.columns.push_back(read_column(column, table, selectors));
      }
    }
    all.push_back(std::move(table));
  }
  return all;
}

}  // namespace clrip
