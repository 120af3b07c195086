#pragma once

// A table for programs: typed columns, which become CSV, JSON or a pandas DataFrame. A Table is
// for readers, and holds each figure's text too.

#include <cstdint>
#include <deque>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "analysis/tables/table.hpp"

namespace clrip {

class FrameColumn {
 public:
  /// A `level` is a setting's value: a number where it reads as one, and otherwise text. A `list`
  /// holds several texts in each row.
  enum class Type { number, whole, flag, text, level, list };

  FrameColumn(std::string name, Type type) : name_(std::move(name)), type_(type) {}

  /// For the first three types. A flag is 0 or 1.
  void add(std::optional<double> number);
  /// For the other three. The empty text is a missing value.
  void add(const std::string& text);
  /// In place of `add`, for numbers that few of the `size` rows have; the missing ones take no
  /// room. Each number comes with its row, in rising order.
  void fill_sparsely(std::size_t size, std::span<const std::pair<std::size_t, double>> numbers);
  /// Makes a list's row of the texts that were added since the last one.
  void end_list() { list_ends_.push_back(static_cast<std::uint32_t>(codes_.size())); }

  /// The same column with these rows. It must not be a list.
  [[nodiscard]] FrameColumn at_rows(std::span<const std::uint32_t> rows) const;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Type type() const { return type_; }
  [[nodiscard]] bool holds_numbers() const { return type_ <= Type::flag; }
  [[nodiscard]] std::size_t size() const;
  /// As a spec would write the value; empty where it is missing. It must not be a list.
  [[nodiscard]] std::string text_at(std::size_t row) const;

  /// NaN stands for a missing number.
  [[nodiscard]] double number_at(std::size_t row) const;
  /// Each text is kept once, in `words`, and `codes` has its position there.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
  [[nodiscard]] const std::vector<std::uint32_t>& codes() const { return codes_; }
  [[nodiscard]] std::span<const std::uint32_t> list_at(std::size_t row) const;

 private:
  std::string name_;
  Type type_;
  std::vector<double> numbers_;
  std::optional<std::size_t> sparse_size_;
  std::vector<std::size_t> rows_of_numbers_;  ///< Only in a sparse column.
  std::vector<std::string> words_;
  std::unordered_map<std::string, std::uint32_t> code_of_;
  std::vector<std::uint32_t> codes_;
  std::vector<std::uint32_t> list_ends_;
};

/// Its columns are equally long.
struct Frame {
  std::deque<FrameColumn> columns;

  /// The column stays in place as others are added.
  FrameColumn& add(std::string name, FrameColumn::Type type) {
    return columns.emplace_back(std::move(name), type);
  }

  /// Adds a column that has `value(row)` for each of the rows.
  template <class Rows, class Value>
  void add(std::string name, FrameColumn::Type type, const Rows& rows, Value value) {
    FrameColumn& column = add(std::move(name), type);
    for (const auto& row : rows) column.add(value(row));
  }

  [[nodiscard]] std::size_t size() const { return columns.empty() ? 0 : columns.front().size(); }
};

/// The columns of the table's CSV file.
Frame frame_of(const Table& table);

void write_csv(const Frame& frame, std::ostream& out);
/// An array with one object for each row.
void write_json(const Frame& frame, std::ostream& out);

}  // namespace clrip
