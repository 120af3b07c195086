#include "analysis/export/frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/files/documents/json.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using ColumnType = FrameColumn::Type;

/// Writes one column's values in one format, and spells each distinct text only once.
class ValueWriter {
 public:
  ValueWriter(const FrameColumn& column, bool as_json) : column_(column), as_json_(as_json) {
    for (const std::string& word : column.words()) {
      const Cell cell = column.type() == ColumnType::level ? Cell::of_level(word) : Cell{word};
      const bool is_json_text = as_json && !cell.number;
      spelt_.push_back(!is_json_text ? csv_field(cell) : word.empty() ? "null" : json_string(word));
    }
  }

  void append(std::size_t row, std::string& out) const {
    if (column_.type() == ColumnType::list) return append_list(row, out);
    if (!column_.holds_numbers()) {
      out += spelt_[column_.codes()[row]];
    } else if (const double number = column_.number_at(row); std::isnan(number)) {
      out += as_json_ ? "null" : "";
    } else if (column_.type() == ColumnType::flag) {
      out += number != 0 ? "true" : "false";
    } else {
      out += fmt::to_string(number);
    }
  }

 private:
  void append_list(std::size_t row, std::string& out) const {
    std::vector<std::string> items;
    for (const std::uint32_t code : column_.list_at(row))
      items.push_back(as_json_ ? spelt_[code] : column_.words()[code]);
    out += as_json_ ? '[' + join(items, ", ") + ']' : csv_field({join(items, " > ")});
  }

  const FrameColumn& column_;
  bool as_json_;
  std::vector<std::string> spelt_;
};

std::vector<ValueWriter> writers_for(const Frame& frame, bool as_json) {
  std::vector<ValueWriter> writers;
  for (const FrameColumn& column : frame.columns) writers.emplace_back(column, as_json);
  return writers;
}

/// Whether a cell among numbers only says why it has none.
bool is_placeholder(const Cell& cell) {
  return cell.text.empty() || cell.text == "n/a" || cell.text == "dropped" ||
         cell.text == "failed" || cell.text == "no verdict" || cell.text == "not enough data";
}

ColumnType type_of(const Table& table, std::size_t column) {
  bool has_words = false;
  bool is_whole = true;
  for (const std::vector<Cell>& row : table.rows) {
    const Cell& cell = row[column];
    has_words = has_words || (!cell.number && !is_placeholder(cell));
    is_whole = is_whole && (!cell.number || (cell.text == fmt::to_string(*cell.number) &&
                                             *cell.number == std::floor(*cell.number)));
  }
  if (has_words || !table.is_numeric(column)) return ColumnType::text;
  return is_whole ? ColumnType::whole : ColumnType::number;
}

}  // namespace

void FrameColumn::add(std::optional<double> number) {
  numbers_.push_back(number.value_or(NAN));
}

void FrameColumn::add(const std::string& text) {
  const auto [entry, is_new] = code_of_.try_emplace(text, words_.size());
  if (is_new) words_.push_back(text);
  codes_.push_back(entry->second);
}

void FrameColumn::fill_sparsely(std::size_t size,
                                std::span<const std::pair<std::size_t, double>> numbers) {
  sparse_size_ = size;
  for (const auto& [row, number] : numbers) {
    rows_of_numbers_.push_back(row);
    numbers_.push_back(number);
  }
}

double FrameColumn::number_at(std::size_t row) const {
  if (!sparse_size_) return numbers_[row];
  const auto found = std::ranges::lower_bound(rows_of_numbers_, row);
  if (found == rows_of_numbers_.end() || *found != row) return NAN;
  return numbers_[static_cast<std::size_t>(found - rows_of_numbers_.begin())];
}

FrameColumn FrameColumn::at_rows(std::span<const std::uint32_t> rows) const {
  FrameColumn chosen(name_, type_);
  chosen.words_ = words_;
  for (const std::uint32_t row : rows) {
    if (holds_numbers()) chosen.numbers_.push_back(number_at(row));
    if (!holds_numbers()) chosen.codes_.push_back(codes_[row]);
  }
  return chosen;
}

std::size_t FrameColumn::size() const {
  if (sparse_size_) return *sparse_size_;
  return type_ == Type::list ? list_ends_.size() : numbers_.size() + codes_.size();
}

std::string FrameColumn::text_at(std::size_t row) const {
  if (!holds_numbers()) return words_[codes_[row]];
  const double number = number_at(row);
  if (std::isnan(number)) return "";
  if (type_ == Type::flag) return number != 0 ? "true" : "false";
  return format_number(number);
}

std::span<const std::uint32_t> FrameColumn::list_at(std::size_t row) const {
  return std::span(codes_).first(list_ends_[row]).subspan(row == 0 ? 0 : list_ends_[row - 1]);
}

Frame frame_of(const Table& table) {
  const Table plain = for_programs(table);
  Frame frame;
  for (std::size_t c = 0; c < plain.header.size(); ++c) {
    FrameColumn& column = frame.add(plain.header[c], type_of(plain, c));
    for (const std::vector<Cell>& row : plain.rows) {
      if (column.holds_numbers()) column.add(row[c].number);
      if (!column.holds_numbers()) column.add(row[c].text);
    }
  }
  return frame;
}

void write_csv(const Frame& frame, std::ostream& out) {
  std::vector<Cell> names;
  for (const FrameColumn& column : frame.columns) names.push_back({column.name()});
  out << csv_line(names);
  const std::vector<ValueWriter> writers = writers_for(frame, false);
  std::string line;
  for (std::size_t row = 0; row < frame.size(); ++row, line.clear()) {
    for (const ValueWriter& writer : writers) {
      writer.append(row, line);
      line += ',';
    }
    line.back() = '\n';
    out << line;
  }
}

void write_json(const Frame& frame, std::ostream& out) {
  std::vector<std::string> keys;
  for (const FrameColumn& column : frame.columns)
    keys.push_back((keys.empty() ? "{" : ", ") + json_string(column.name()) + ": ");
  const std::vector<ValueWriter> writers = writers_for(frame, true);
  out << '[';
  for (std::size_t row = 0; row < frame.size(); ++row) {
    std::string line = row == 0 ? "\n" : ",\n";
    for (std::size_t c = 0; c < keys.size(); ++c) writers[c].append(row, line += keys[c]);
    out << line << '}';
  }
  out << "\n]\n";
}

}  // namespace clrip
