#include "engine/files/distance_matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "engine/files/csv.hpp"
#include "engine/files/local_numbers.hpp"
#include "engine/files/settings.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t no_site = ~std::size_t{0};

class Matrix {
 public:
  Matrix(const Instance& instance, Location source)
      : instance_(instance),
        source_(std::move(source)),
        size_(node_count(instance)),
        cells_(size_ * size_, missing) {}

  /// Sites that the instance lacks are skipped, so that one matrix serves any part of a network.
  [[nodiscard]] bool is_used(std::size_t from, std::size_t to) const {
    return from != to && std::max(from, to) != no_site &&
           std::min(from, to) < instance_.retailers.size();
  }

  void set(std::size_t from, std::size_t to, const Node& cell) {
    const double way = amount(cell);
    if (at(from, to) != missing && at(from, to) != way) {
      cell.where.fail(
          fmt::format("{} is given twice, as {} and as {}", name(from, to), at(from, to), way));
    }
    at(from, to) = way;
  }

  /// A gap is mirrored only where no pair has both directions: elsewhere it may be a lost value.
  std::vector<double> finish() && {
    std::size_t two_way = 0;
    std::size_t nowhere_zero = 0;
    std::size_t zero_one_way = 0;
    for_each_pair([&](std::size_t from, std::size_t to) {
      const double least = std::min(at(from, to), at(to, from));
      two_way += least == missing ? 0U : 1U;
      nowhere_zero += least > 0 ? 1U : 0U;
      zero_one_way += least == 0 && at(from, to) > 0 ? 1U : 0U;
    });
    if (nowhere_zero == 0 && zero_one_way >= 3) {
      source_.fail(
          "half the distances are 0; if each is the same both ways, leave that half empty");
    }
    for_each_pair([&](std::size_t from, std::size_t to) {
      if (at(from, to) == missing && two_way == 0) at(from, to) = at(to, from);
      if (at(from, to) == missing) source_.fail(name(from, to) + " is missing");
    });
    std::ranges::replace(cells_, missing, 0.0);
    return std::move(cells_);
  }

 private:
  static constexpr double missing = -1;

  double& at(std::size_t from, std::size_t to) { return cells_[from * size_ + to]; }

  void for_each_pair(auto use) const {
    for (std::size_t from = 0; from < size_; ++from) {
      for (std::size_t to = 0; to < size_; ++to) {
        if (is_used(from, to)) use(from, to);
      }
    }
  }

  [[nodiscard]] std::string name(std::size_t from, std::size_t to) const {
    return fmt::format("the distance from {} to {}", in_quotes(id_of(instance_, from)),
                       in_quotes(id_of(instance_, to)));
  }

  const Instance& instance_;
  Location source_;
  std::size_t size_;
  std::vector<double> cells_;
};

class NodeIndex {
 public:
  NodeIndex(const Instance& instance, const Location& source) {
    for (std::size_t node = 0; node < node_count(instance); ++node) {
      if (nodes_.emplace(id_of(instance, node), node).second) continue;
      source.fail(in_quotes(id_of(instance, node)) +
                  " is both a depot and a retailer; the distances need two ids to tell them apart");
    }
  }

  std::size_t operator()(std::string_view id) const {
    const auto found = nodes_.find(id);
    return found == nodes_.end() ? no_site : found->second;
  }

 private:
  std::unordered_map<std::string_view, std::size_t> nodes_;
};

/// Calls `use` with the two nodes and the cell, for each cell that is not empty.
void for_each_cell(CsvRecords records, const std::vector<std::size_t>& columns,
                   const NodeIndex& node_of, auto use) {
  const auto first_column =
      std::ranges::find_if(columns, [](std::size_t node) { return node != no_site; }) -
      columns.begin();
  while (records.next()) {
    const std::vector<std::string>& fields = records.fields();
    records.check_width(columns.size());
    const auto label = std::ranges::find_if_not(fields, &std::string::empty);
    if (label - fields.begin() >= first_column)
      records.where().fail("this row does not start with an id");
    const std::size_t from = node_of(*label);
    Node cell{.kind = Node::Kind::scalar, .key = "distance", .where = records.where()};
    for (std::size_t i = 0; from != no_site && i < fields.size(); ++i) {
      if (columns[i] == no_site || fields[i].empty()) continue;
      cell.text = fields[i];
      if (!use(from, columns[i], cell)) return;
    }
  }
}

void read_square(std::string_view text, const Location& source, const NodeIndex& node_of,
                 const CsvOptions& options, Matrix& matrix) {
  const auto is_site = [&](const std::string& field) { return node_of(field) != no_site; };
  // The first row with two ids, since with ids such as 1 and 2 a row of distances may have more.
  const CsvRecords header =
      CsvRecords::at_header(text, source, [&](const std::vector<std::string>& fields) {
        return std::min<std::size_t>(std::ranges::count_if(fields, is_site), 2);
      });
  if (std::ranges::none_of(header.fields(), is_site)) {
    header.where().fail(
        "expected a header with the sites' ids, or with the columns from, to and distance");
  }
  std::vector<std::size_t> columns;
  if (is_site(header.fields().front())) columns.push_back(no_site);  // R writes no corner cell.
  for (const std::string& id : header.fields()) columns.push_back(node_of(id));
  LocalNumbers numbers(options, header.separator());
  for_each_cell(header, columns, node_of,
                [&](std::size_t /*from*/, std::size_t /*to*/, const Node& cell) {
                  numbers.observe(cell.text);
                  return !numbers.knows_sign();
                });
  for_each_cell(header, columns, node_of, [&](std::size_t from, std::size_t to, Node& cell) {
    if (!matrix.is_used(from, to)) return true;
    numbers.make_plain(cell);
    matrix.set(from, to, cell);
    return true;
  });
}

std::vector<Node> cells_of(const Node& row, std::size_t most) {
  if (row.is_list()) return row.children;
  std::vector<Node> cells;
  for (std::string_view rest = trim(row.scalar()); !rest.empty() && cells.size() <= most;) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    cells.push_back({.kind = Node::Kind::scalar, .text = std::string(word), .where = row.where});
    rest = trim(rest.substr(word.size()));
  }
  return cells;
}

}  // namespace

std::vector<double> parse_distances(std::string_view text, const Location& source,
                                    const Instance& instance, const CsvOptions& options) {
  const NodeIndex node_of(instance, source);
  Matrix matrix(instance, source);
  const CsvTable pairs(text, source,
                       {{{"from", "from id", "origin", "origin id", "source"}, false},
                        {{"to", "to id", "destination", "destination id", "target"}, false},
                        {{"distance", "distance km", "dist", "km", "miles", "length"}}},
                       options);
  if (pairs.missing_columns().size() > 1) {
    read_square(text, source, node_of, options, matrix);
  } else {
    pairs.for_each_row([&](const Node& row) {
      const std::size_t from = node_of(row.at("from").text);
      const std::size_t to = node_of(row.at("to").text);
      if (matrix.is_used(from, to)) matrix.set(from, to, row.at("distance"));
    });
  }
  return std::move(matrix).finish();
}

std::vector<double> distances_from(const Node& rows, const Instance& instance) {
  const std::vector<std::size_t> nodes = nodes_in_file_order(instance);
  const auto check_count = [&](const Node& node, std::size_t count, const char* noun) {
    if (count != nodes.size())
      node.fail(
          fmt::format("expected {}: the depots, then the retailers", counted(nodes.size(), noun)));
  };
  check_count(rows, rows.items().size(), "row");
  Matrix matrix(instance, rows.where);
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
