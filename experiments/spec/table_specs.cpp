#include "experiments/spec/table_specs.hpp"

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

ColumnSpec read_column(const Node& node, const TableSpec& table, const Selectors& selectors) {
  node.allow_only({"title", "value", "statistic", "where", "improvement_over", "published"});
  ColumnSpec column;
  if (const Node* published = node.find("published")) {
    column.published = published->scalar();
    if (std::ranges::none_of(table.published,
                             [&](const Levels& row) { return row.contains(column.published); })) {
      published->fail("no published row has " + in_quotes(column.published));
    }
    column.title = text_or(node, "title", "published " + column.published);
    return column;
  }
  if (const Node* value = node.find("value")) column.value = selectors.measure(*value);
  if (const Node* statistic = node.find("statistic")) {
    column.statistic = choice_of(*statistic, column_statistics());
  }
  column.where = selectors.levels(node.find("where"));
  column.improvement_over = selectors.levels(node.find("improvement_over"));
  column.title = text_or(node, "title", column.statistic + ' ' + column.value);
  return column;
}

Levels read_published_row(const Node& node, const TableSpec& table) {
  Levels row;
  for (const std::string& key : table.rows) static_cast<void>(node.at(key));
  for (const Node& entry : node.entries()) row[entry.key] = entry.scalar();
  return row;
}

}  // namespace

const std::vector<std::string>& column_statistics() {
  static const std::vector<std::string> all = {"mean", "best",  "worst",  "median",
                                               "sd",   "count", "of_best"};
  return all;
}

std::vector<TableSpec> read_tables(const Node& tables, const Study& study,
                                   const Selectors& selectors) {
  std::vector<TableSpec> all;
  for (const Node& node : tables.items()) {
    node.allow_only({"name", "title", "rows", "where", "columns", "published"});
    TableSpec table;
    const std::string suffix = all.empty() ? "" : '-' + std::to_string(all.size() + 1);
    table.name = text_or(node, "name", study.name + suffix);
    if (std::ranges::count(all, table.name, &TableSpec::name) > 0) {
      node.fail("another table is named " + in_quotes(table.name));
    }
    table.title = text_or(node, "title", study.title);
    table.rows = selectors.keys(&node.at("rows"));
    table.where = selectors.levels(node.find("where"));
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
