#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace clrip {

inline constexpr std::size_t terminal_width = 100;

struct Cell {
  std::string text;
  /// For CSV, which keeps every digit. A cell without it is text in every format.
  std::optional<double> number = std::nullopt;
  /// What CSV has in place of the text, where that is a sentence for readers and programs need a
  /// key.
  std::string csv_text = {};
  bool is_best = false;  ///< The lowest of the figures that it is compared with.
  /// Set where the text is an interval, or stands for one. CSV gives its ends columns of their own.
  std::optional<std::array<std::optional<double>, 2>> ends = std::nullopt;

  /// A setting's value: a number if it is written as clrip writes numbers.
  static Cell of_level(const std::string& level);
  static Cell of_count(std::size_t count);
  static Cell fixed(double value, int decimals);
  /// Three significant digits or more. Only a value below a millionth gets an exponent.
  static Cell significant(double value);
  /// A cost or other amount: two decimals, or more where it is below 1, as in "0.00169".
  static Cell amount(double value);
  /// A share such as 0.9812, or in per cent "98.12%". Only 1 itself is rounded to all.
  static Cell share(double value, bool in_per_cent);
  /// A time with the unit that suits it, such as "4.92 µs". Its number stays in seconds.
  static Cell of_seconds(double seconds);
};

struct Table {
  std::string name = {};
  std::string title = {};
  std::vector<std::string> header = {};
  std::vector<std::vector<Cell>> rows = {};
  std::vector<std::string> notes = {};
  /// The titles in CSV, where they differ because its numbers have no units.
  std::vector<std::string> csv_header = {};
  /// For each column, the heading that it shares with its neighbours, or nothing. Its title starts
  /// with that heading, for the formats that have one row of titles.
  std::vector<std::string> groups = {};
  std::size_t summary_rows = 0;  ///< The last so many rows sum up the others.
  std::size_t keys = 1;          ///< The first so many columns say what a row is about.
  /// For each column, the block that readers find it in, from 1. Each block repeats the keys.
  std::vector<std::size_t> blocks = {};
  std::set<std::string> csv_only = {};  ///< The titles of the columns that readers do not get.
  /// Set where later rows were cut off: the names in the key columns that only those had.
  std::optional<std::set<std::string>> left_out = std::nullopt;

  /// Whether a column holds numbers, and so lines up on the right.
  [[nodiscard]] bool is_numeric(std::size_t column) const;
};

std::string note_on_first_rows(std::size_t shown, std::size_t count, const std::string& whole);
/// The table's first rows. Where there are more, a note says that `whole` has them all; by default
/// that is its CSV file.
Table shortened(Table table, std::size_t most_rows = 200, const std::string& whole = "");

std::string to_terminal(const Table& table, double room = terminal_width);
std::string to_markdown(const Table& table);
/// As CSV has it: under `csv_header`, with each `csv_text` in place, and with two more columns at
/// the end for each column of intervals.
Table for_programs(Table table);
std::string to_csv(const Table& table);

std::string escape_markdown(std::string_view text);
std::string csv_field(const Cell& cell);
std::string csv_line(const std::vector<Cell>& cells);

/// Breaks text into lines at spaces; the lines after the first start with `indent`.
std::string wrapped(const std::string& text, std::string_view indent = "",
                    std::size_t width = terminal_width);

}  // namespace clrip
