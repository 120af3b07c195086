#include "engine/files/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_rows_above_header = 50;
constexpr std::size_t max_rows = 1'000'000;

/// Splits a text into records of trimmed fields, by RFC 4180.
class Records {
 public:
  Records(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// Skips the empty ones.
  bool next() {
    do {
      if (rest_.empty()) return false;
      line_ = next_line_;
      fields_.clear();
      while (read_field()) {
      }
      while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
    } while (fields_.empty() && !has_open_quote_);
    return true;
  }

  [[nodiscard]] const std::vector<std::string>& fields() const { return fields_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] bool has_open_quote() const { return has_open_quote_; }

 private:
  /// Returns whether the record goes on.
  bool read_field() {
    std::string field;
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    for (bool is_first = true; rest_.starts_with('"'); is_first = false) {
      const std::size_t closing = rest_.find('"', 1);
      has_open_quote_ = closing == std::string_view::npos;
      field.append(is_first ? "" : "\"").append(rest_.substr(1, closing - 1));
      rest_.remove_prefix(has_open_quote_ ? rest_.size() : closing + 1);
    }
    next_line_ += static_cast<std::size_t>(std::ranges::count(field, '\n'));
    const std::size_t end = std::min(rest_.find_first_of({&separator_, 1}), rest_.size());
    const std::size_t stop = std::min(rest_.substr(0, end).find('\n'), end);
    fields_.emplace_back(trim(field.append(rest_.substr(0, stop))));
    const bool goes_on = stop < rest_.size() && rest_[stop] == separator_;
    rest_.remove_prefix(std::min(stop + 1, rest_.size()));
    if (!goes_on) ++next_line_;
    return goes_on;
  }

  std::string_view rest_;
  char separator_;
  std::vector<std::string> fields_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool has_open_quote_ = false;
};

std::string header_key(const std::string& title) {
  std::string key = lowercase(title.substr(0, title.find_first_of("([")));
  std::erase_if(key,
                [](char c) { return c == ' ' || c == '_' || c == '-' || c == '\n' || c == '#'; });
  return replace_all(key, "\u00a0", "");
}

/// For each field of a record taken as the header, its column or null. A column's earlier names
/// win over its later ones.
std::vector<const CsvColumn*> match(const std::vector<std::string>& fields,
                                    const std::vector<CsvColumn>& columns) {
  std::vector<const CsvColumn*> matches(fields.size());
  for (const CsvColumn& column : columns) {
    for (const std::string& name : column.names) {
      for (std::size_t i = 0; i < fields.size(); ++i) {
        if (header_key(fields[i]) == header_key(name)) matches[i] = &column;
      }
      if (std::ranges::count(matches, &column) > 0) break;
    }
  }
  return matches;
}

/// Leaves the records at the header: the first row, under any separator, with each required column.
std::pair<Records, char> find_header(const std::string& text, const Location& source,
                                     const std::vector<CsvColumn>& columns) {
  std::vector<std::string> fewest_missing(columns.size() + 1);
  Location nearest = source;
  for (const char separator : {',', ';', '\t', '|'}) {
    Records records(text, separator);
    for (std::size_t row = 0; row < most_rows_above_header && records.next(); ++row) {
      const std::vector<const CsvColumn*> matches = match(records.fields(), columns);
      std::vector<std::string> missing;
      for (const CsvColumn& column : columns) {
        if (column.is_required && std::ranges::count(matches, &column) == 0)
          missing.push_back(column.names.front());
      }
      if (missing.empty()) return {records, separator};
      if (missing.size() >= fewest_missing.size()) continue;
      fewest_missing = missing;
      nearest = source.at_line(records.line());
    }
  }
  if (nearest.line() == 0) source.fail("the file is empty");
  nearest.fail("the header lacks the column " + join(fewest_missing, ", "));
}

}  // namespace

Node parse_csv_table(const std::string& text, const Location& source,
                     const std::vector<CsvColumn>& columns, DecimalSign sign) {
  auto [records, separator] = find_header(text, source, columns);
  const std::vector<std::string> header = records.fields();
  const std::vector<const CsvColumn*> matches = match(header, columns);
  Node table{.kind = Node::Kind::list, .where = source.at_line(records.line())};
  for (const CsvColumn& column : columns) {
    if (std::ranges::count(matches, &column) > 1)
      table.fail("two columns are headed " + column.names.front());
  }
  std::vector<Node*> numbers;
  while (records.next()) {
    const Location where = source.at_line(records.line());
    const std::vector<std::string>& fields = records.fields();
    if (records.has_open_quote())
      where.fail("a quotation mark is not closed, or the file is cut short");
    if (fields == header) continue;
    if (fields.size() > header.size()) {
      where.fail(
          fmt::format("{} fields under a header of {}; quote a value that holds the separator",
                      fields.size(), header.size()));
    }
    if (table.children.size() == max_rows)
      where.fail(fmt::format("past the limit of {} rows", max_rows));
    Node& row = table.children.emplace_back(Node{.kind = Node::Kind::map, .where = where});
    row.children.reserve(columns.size());  // Keeps the pointers in `numbers` valid.
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (matches[i] == nullptr || fields[i].empty()) continue;
      row.children.push_back({.kind = Node::Kind::scalar,
                              .key = matches[i]->names.front(),
                              .text = fields[i],
                              .where = where});
      if (matches[i]->is_number) numbers.push_back(&row.children.back());
    }
    for (const CsvColumn& column : columns) {
      if (column.is_required && row.find(column.names.front()) == nullptr)
        where.fail("this row has no " + column.names.front());
    }
  }
  if (table.children.empty()) table.fail("no rows follow the header");
  make_numbers_plain(numbers, sign, separator != ';');
  return table;
}

}  // namespace clrip
