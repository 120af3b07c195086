#include "engine/files/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/files/local_numbers.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Reduces a title to the form in which titles are compared: "Opening cost (EUR)" becomes
/// "openingcost".
std::string header_key(const std::string& title) {
  std::string key = lowercase(
      title.substr(0, std::min({title.find_first_of("(["), title.find("（"), std::size_t{100}})));
  std::erase_if(
      key, [](char c) { return std::string_view(" _-\n#*:.").find(c) != std::string_view::npos; });
  return replace_all(key, "\u00a0", "");
}

/// Whether the last row is a spreadsheet's row of totals. A label such as "Total" is not enough,
/// since a site may have that name; one of the row's numbers must also be the sum of its column.
bool ends_with_totals(const std::vector<Node>& rows) {
  const std::vector<std::string> words = {"total",  "totals", "grandtotal", "sum",  "summe",
                                          "gesamt", "totale", "totaal",     "합계", "총계"};
  const auto is_label = [&](const Node& cell) {
    return std::ranges::count(words, header_key(cell.text)) > 0;
  };
  const auto is_sum = [&](const Node& cell) {
    double sum = 0;
    for (const Node& row : std::span(rows).first(rows.size() - 1)) {
      if (const Node* above = row.find(cell.key)) sum += parse_number(above->text).value_or(0);
    }
    return sum != 0 && std::abs(parse_number(cell.text).value_or(0) - sum) <= 1e-3 * std::abs(sum);
  };
  return rows.size() > 2 && std::ranges::any_of(rows.back().children, is_label) &&
         std::ranges::any_of(rows.back().children, is_sum);
}

}  // namespace

CsvTable::CsvTable(std::string_view text, const Location& source, std::vector<CsvColumn> columns,
                   const CsvOptions& options)
    : columns_(std::move(columns)),
      options_(options),
      header_(CsvRecords::at_header(text, source, [this](const std::vector<std::string>& fields) {
        const std::vector<const CsvColumn*> matches = match(fields);
        return fields.size() - static_cast<std::size_t>(std::ranges::count(matches, nullptr));
      })) {}

bool CsvTable::is_titled(const CsvColumn& column) const {
  return options_.titles.contains(column.names.front());
}

/// For each field its column, or null. A column's earlier names win over its later ones, and the
/// user's titles over the usual names.
std::vector<const CsvColumn*> CsvTable::match(const std::vector<std::string>& fields) const {
  std::vector<std::string> keys(fields.size());
  std::ranges::transform(fields, keys.begin(), header_key);
  std::vector<const CsvColumn*> matches(fields.size());
  for (const CsvColumn& column : columns_) {
    const bool is_own = is_titled(column);
    for (const std::string& name :
         is_own ? options_.titles.at(column.names.front()) : column.names) {
      const std::string wanted = is_own ? lowercase(name) : header_key(name);
      for (std::size_t i = 0; i < fields.size(); ++i) {
        if (is_own ? lowercase(fields[i]) == wanted : matches[i] == nullptr && keys[i] == wanted)
          matches[i] = &column;
      }
      if (std::ranges::count(matches, &column) > 0) break;
    }
  }
  return matches;
}

std::vector<std::string> CsvTable::missing_columns() const {
  const std::vector<const CsvColumn*> matches = match(header_.fields());
  std::vector<std::string> missing;
  for (const CsvColumn& column : columns_) {
    if (std::ranges::count(matches, &column) > 0) continue;
    if (is_titled(column)) {
      missing.push_back(in_quotes(join(options_.titles.at(column.names.front()), "' or '")));
    } else if (column.is_required) {
      missing.push_back(column.names.front());
    }
  }
  return missing;
}

void CsvTable::check_header(const std::vector<const CsvColumn*>& matches) const {
  const std::vector<std::string>& titles = header_.fields();
  if (const std::vector<std::string> missing = missing_columns(); !missing.empty()) {
    header_.where().fail(fmt::format("the header lacks the column{} {}; it has {}",
                                     missing.size() > 1 ? "s" : "", join(missing, ", "),
                                     in_quotes(join(titles, ", "))));
  }
  for (const CsvColumn& column : columns_) {
    const std::string& key = column.names.front();
    const auto count = std::ranges::count(matches, &column);
    if (count > 1) header_.where().fail("two columns are headed " + key);
    // A misspelt optional column would be dropped as an extra one.
    for (std::size_t i = 0; count == 0 && key.size() >= 8 && i < titles.size(); ++i) {
      if (matches[i] != nullptr || edit_distance(header_key(titles[i]), header_key(key)) > 2)
        continue;
      header_.where().fail(fmt::format("is {} meant to be {}? Spell it so, or rename it",
                                       in_quotes(titles[i]), key));
    }
  }
}

void CsvTable::for_each_row(const std::function<void(Node)>& use) const {
  const std::vector<std::string>& titles = header_.fields();
  const std::vector<const CsvColumn*> matches = match(titles);
  check_header(matches);
  // A first pass reads only until some cell shows which decimal sign the file uses.
  LocalNumbers numbers(options_, header_.separator());
  for (CsvRecords records = header_; !numbers.knows_sign() && records.next();) {
    for (std::size_t i = 0; i < std::min(records.fields().size(), matches.size()); ++i) {
      if (matches[i] != nullptr && matches[i]->is_number) numbers.observe(records.fields()[i]);
    }
  }
  for (CsvRecords records = header_; records.next();) {
    const std::vector<std::string>& fields = records.fields();
    if (fields == titles) continue;
    records.check_width(titles.size());
    Node row{.kind = Node::Kind::map, .where = records.where()};
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (matches[i] == nullptr || fields[i].empty()) continue;
      row.children.push_back({.kind = Node::Kind::scalar,
                              .key = matches[i]->names.front(),
                              .text = fields[i],
                              .where = row.where});
      if (matches[i]->is_number) numbers.make_plain(row.children.back());
    }
    for (const CsvColumn& column : columns_) {
      if (column.is_required && row.find(column.names.front()) == nullptr)
        row.fail("this row has no " + column.names.front());
    }
    use(std::move(row));
  }
}

Node CsvTable::rows(std::size_t most) const {
  // Counted first, so that a file far too long is refused at once.
  std::size_t count = 0;
  for (CsvRecords records = header_; records.next();) {
    if (++count > most) records.where().fail(fmt::format("past the limit of {} rows", most));
  }
  Node table{.kind = Node::Kind::list, .where = header_.where()};
  for_each_row([&](Node row) { table.children.push_back(std::move(row)); });
  if (table.children.empty()) table.fail("no rows follow the header");
  if (ends_with_totals(table.children)) table.children.pop_back();
  return table;
}

}  // namespace clrip
