#include "engine/files/distances/distance_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <unordered_map>

#include "engine/files/distances/matrix_builder.hpp"
#include "engine/files/tables/local_numbers.hpp"
#include "engine/files/tables/titled_table.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/plausibility.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t no_site = MatrixBuilder::no_site;

/// Finds a site's node by its id, or gives `no_site`. An exact match wins. Failing that, upper and
/// lower case count as the same, as do both kinds of space, provided that only one site then
/// matches.
class NodeIndex {
 public:
  /// Tells the matrix of each depot that is also a retailer.
  NodeIndex(const Instance& instance, bool from_one_table, const Location& source,
            MatrixBuilder& matrix) {
    for (std::size_t node = 0; node < node_count(instance); ++node) {
      const std::string& id = id_of(instance, node);
      if (const auto [first, is_first] = nodes_.emplace(id, node); !is_first) {
        const Point here = position_of(instance, node);
        const Point there = position_of(instance, first->second);
        if (instance.has_positions ? here.x != there.x || here.y != there.y : !from_one_table) {
          source.fail(
              in_quotes(id) +
              " is both a depot and a retailer; the distances need two ids to tell them apart");
        }
        matrix.make_twins(node, first->second);
        continue;
      }
      if (const auto [entry, is_new] = in_lowercase_.emplace(loosely(id), node); !is_new)
        entry->second = no_site;
    }
  }

  std::size_t operator()(const std::string& id) const {
    if (const auto found = nodes_.find(id); found != nodes_.end()) return found->second;
    const auto found = in_lowercase_.find(loosely(id));
    return found == in_lowercase_.end() ? no_site : found->second;
  }

 private:
  static std::string loosely(const std::string& id) {
    return replace_all(lowercase(id), "\u00a0", " ");
  }

  std::unordered_map<std::string, std::size_t> nodes_;
  std::unordered_map<std::string, std::size_t> in_lowercase_;
};

/// A table with ids along the top and down one column.
class Square {
 public:
  Square(const Sheet& sheet, const NodeIndex& node_of)
      : sheet_(sheet),
        node_of_(node_of),
        // The first row with two ids, since with ids such as 1 and 2 a row of distances may have
        // more.
        header_(RowCursor::at_header(sheet, [&](const SheetRow& row) {
          const auto is_site = [&](const SheetCell& cell) { return node_of(cell.text) != no_site; };
          return std::min<std::size_t>(std::ranges::count_if(row.cells, is_site), 2);
        })) {
    for (const std::string& id : header_.row().texts()) columns_.push_back(node_of(id));
    if (std::ranges::count(columns_, no_site) == std::ssize(columns_)) {
      header_.where().fail(
          "expected a header with the sites' ids, or with the columns from, to and distance");
    }
    RowCursor first_row = header_;
    const bool lacks_corner =
        columns_.front() != no_site && first_row.next() &&
        (first_row.row().width() > columns_.size() || std::ranges::count(columns_, no_site) == 0);
    if (lacks_corner) columns_.insert(columns_.begin(), no_site);  // As R writes it.
    find_label_column();
  }

  void read_into(MatrixBuilder& matrix, const TableOptions& options) const {
    LocalNumbers numbers(options, header_.separator());
    for_each_cell(
        [&](std::size_t /*from*/, std::size_t /*to*/, const SheetCell& cell, Node& /*node*/) {
          numbers.observe(cell);
          return !numbers.knows_sign();
        });
    numbers.look_further(sheet_);
    for_each_cell([&](std::size_t from, std::size_t to, const SheetCell& cell, Node& node) {
      if (!matrix.is_used(from, to)) return true;
      numbers.read(cell, node);
      matrix.set(from, to, node);
      return true;
    });
  }

 private:
  /// Of the columns that no site heads, the first that names the most sites.
  void find_label_column() {
    std::vector<std::set<std::size_t>> named(columns_.size());
    const bool has_choice = std::ranges::count(columns_, no_site) > 1;
    for (RowCursor cursor = header_; has_choice && cursor.next();) {
      for (const SheetCell& cell : cursor.row().cells) {
        const bool may_be_id = cell.column < columns_.size() && columns_[cell.column] == no_site;
        const std::size_t node = may_be_id ? node_of_(cell.text) : no_site;
        if (node != no_site) named[cell.column].insert(node);
      }
    }
    const auto rank = [&](std::size_t i) {
      return std::pair(columns_[i] == no_site, named[i].size());
    };
    for (std::size_t i = 1; i < columns_.size(); ++i)
      labels_ = rank(i) > rank(labels_) ? i : labels_;
    if (columns_[labels_] != no_site) header_.where().fail("no rows follow the header");
  }

  /// Calls `use` with the two sites of each cell, the cell and a node to read it into, until it
  /// returns false.
  void for_each_cell(
      const std::function<bool(std::size_t, std::size_t, const SheetCell&, Node&)>& use) const {
    for (RowCursor cursor = header_; cursor.next();) {
      const SheetRow& row = cursor.row();
      cursor.check_width(row, columns_.size());
      if (row.text(labels_).empty()) {
        if (std::ranges::none_of(row.cells, has_digit, &SheetCell::text)) continue;  // Its units.
        row.where.fail("this row has no id");
      }
      refuse_if_broken(row.cell(labels_), {.key = "id", .where = row.where});
      const std::size_t from = node_of_(row.text(labels_));
      if (from == no_site) continue;
      Node node{.kind = Node::Kind::scalar, .key = "distance", .where = row.where};
      for (const SheetCell& cell : row.cells) {
        if (columns_[cell.column] != no_site && !use(from, columns_[cell.column], cell, node))
          return;
      }
    }
  }

  const Sheet& sheet_;
  const NodeIndex& node_of_;
  RowCursor header_;
  std::vector<std::size_t> columns_;
  std::size_t labels_ = 0;
};

/// The options that read a table of three columns as pairs, if its cells show that it is one.
std::optional<TableOptions> options_for_untitled_pairs(const Sheet& sheet, const NodeIndex& node_of,
                                                       TableOptions options) {
  // Where the origin, the destination and the distance may stand. The usual order comes first.
  using Order = std::array<std::size_t, 3>;
  constexpr std::array<Order, 3> orders = {{{0, 1, 2}, {1, 2, 0}, {0, 2, 1}}};
  const auto is_pair = [&](const SheetRow& row, const Order& order) {
    return row.width() == 3 && node_of(row.text(order[0])) != no_site &&
           node_of(row.text(order[1])) != no_site && row.text(order[0]) != row.text(order[1]);
  };
  const RowCursor header = RowCursor::at_header(
      sheet, [](const SheetRow& row) { return std::size_t{row.cells.size() == 3 ? 1U : 0U}; });
  std::size_t rows = 0;
  std::array<std::size_t, orders.size()> pairs = {};
  if (header.row().cells.size() != 3) return std::nullopt;
  for (RowCursor cursor = header; cursor.next(); ++rows) {
    if (cursor.row().width() > 3) return std::nullopt;
    for (std::size_t i = 0; i < orders.size(); ++i)
      pairs.at(i) += is_pair(cursor.row(), orders.at(i)) ? 1U : 0U;
  }
  auto* const most = std::ranges::max_element(pairs);
  const Order& order = orders.at(static_cast<std::size_t>(most - pairs.data()));
  // A square of two sites has three columns too, but only two rows.
  if (rows < 2 || *most == 0 || (rows == 2 && node_of(header.row().text(2)) != no_site))
    return std::nullopt;
  if (is_pair(header.row(), order))
    header.where().fail("a list of pairs needs a header, such as from,to,distance");
  if (node_of(header.row().text(1)) != no_site || node_of(header.row().text(2)) != no_site)
    return std::nullopt;
  options.titles.insert({{"from", {header.row().text(order[0])}},
                         {"to", {header.row().text(order[1])}},
                         {"distance", {header.row().text(order[2])}}});
  return options;
}

std::vector<Node> cells_of(const Node& row, std::size_t most) {
  std::vector<Node> cells = row.children;
  // JSON has no word for infinity but null.
  for (Node& cell : cells) {
    if (cell.kind == Node::Kind::empty)
      cell = {.kind = Node::Kind::scalar, .text = "none", .where = cell.where};
  }
  if (row.is_list()) return cells;
  for (std::string_view rest = trim(row.scalar()); !rest.empty() && cells.size() <= most;) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    cells.push_back({.kind = Node::Kind::scalar, .text = std::string(word), .where = row.where});
    rest = trim(rest.substr(word.size()));
  }
  return cells;
}

}  // namespace

std::vector<double> parse_distances(const Sheet& sheet, const Instance& instance,
                                    bool from_one_table, const TableOptions& options,
                                    Reading& reading) {
  MatrixBuilder matrix(instance, sheet.source);
  const NodeIndex node_of(instance, from_one_table, sheet.source, matrix);
  const std::vector<WantedColumn> columns = {
      {{"from", "from id", "origin", "origin id", "source", "input id"}, false},
      {{"to", "to id", "destination", "destination id", "target", "target id"}, false},
      {.names = {"distance", "distance km", "dist", "km", "miles", "length"},
       .phrases = {"distance", "dist"}}};
  const bool has_titles = TitledTable(sheet, columns, options).missing_columns().size() <= 1;
  const std::optional<TableOptions> as_pairs =
      has_titles ? options : options_for_untitled_pairs(sheet, node_of, options);
  if (!as_pairs) {
    Square(sheet, node_of).read_into(matrix, options);
    reading.facts.push_back(
        sheet.source.describe("read a matrix, with a row as the way from its site."));
    return std::move(matrix).finish();
  }
  const TitledTable pairs(sheet, columns, *as_pairs);
  pairs.for_each_row([&](const Node& row) {
    const std::size_t from = node_of(row.at("from").text);
    const std::size_t to = node_of(row.at("to").text);
    if (matrix.is_used(from, to)) matrix.set(from, to, row.at("distance"));
  });
  std::vector<double> distances = std::move(matrix).finish();
  const auto title = [&](const char* key) {
    return pairs.header().row().text(pairs.position_of(key));
  };
  // QGIS gives metres between points in degrees, and does not say so.
  const bool has_metres = title_key(title("from")) == "inputid" &&
                          !options.titles.contains("from") && seems_in_metres(instance, distances);
  for (double& way : distances) way /= has_metres ? 1000 : 1;
  reading.facts.push_back(sheet.source.describe(
      fmt::format("read {} as the distance from {} to {}{}.", in_quotes(title("distance")),
                  in_quotes(title("from")), in_quotes(title("to")),
                  has_metres ? ", with metres as kilometres" : "")));
  return distances;
}

std::vector<double> distances_from(const Node& rows, const Instance& instance) {
  const std::vector<std::size_t> nodes = nodes_in_file_order(instance);
  const auto check_count = [&](const Node& node, std::size_t count, const char* noun) {
    if (count != nodes.size())
      node.fail(
          fmt::format("expected {}: the depots, then the retailers", counted(nodes.size(), noun)));
  };
  check_count(rows, rows.items().size(), "row");
  MatrixBuilder matrix(instance, rows.where);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::vector<Node> cells = cells_of(rows.items()[i], nodes.size());
    check_count(rows.items()[i], cells.size(), "distance");
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (matrix.is_used(nodes[i], nodes[j])) matrix.set(nodes[i], nodes[j], cells[j]);
    }
  }
  return std::move(matrix).finish();
}

}  // namespace clrip
