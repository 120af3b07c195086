#include "analysis/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/tables/table_layout.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Line = std::vector<std::string>;

constexpr std::size_t narrowest_column = 2;

/// In terminal columns, of which Hangul takes two a letter. fmt knows this when it pads.
std::size_t columns_in(std::string_view text) {
  return 2 * text.size() - fmt::format("{:<{}}", text, text.size()).size();
}

/// Of a column that holds the text.
double width_in_terminal(std::string_view text) {
  return static_cast<double>(std::max(columns_in(text), narrowest_column));
}

/// Pads each column's texts to one width, and returns a rule of that width for each.
Line align(std::vector<Line>& lines, const std::vector<bool>& to_right) {
  Line rule;
  for (std::size_t column = 0; column < to_right.size(); ++column) {
    std::size_t width = narrowest_column;
    for (const Line& line : lines) width = std::max(width, columns_in(line[column]));
    for (Line& line : lines) {
      std::string& text = line[column];
      text.insert(to_right[column] ? 0 : text.size(), width - columns_in(text), ' ');
    }
    rule.emplace_back(width, '-');
  }
  return rule;
}

std::string part_for_terminal(const Table& table, const TablePart& part) {
  std::vector<Line> lines;
  // A title stands on the rule, and a cell at the top of its row.
  const auto add_row = [&](const auto& text_in, bool is_title) {
    std::vector<Line> texts;
    std::size_t height = 0;
    for (std::size_t i = 0; i < part.columns.size(); ++i) {
      texts.push_back(
          lines_of(printable(text_in(part.columns[i])), part.widths[i], width_in_terminal));
      height = std::max(height, texts.back().size());
    }
    for (Line& text : texts)
      text.insert(is_title ? text.begin() : text.end(), height - text.size(), "");
    for (std::size_t down = 0; down < height; ++down) {
      lines.emplace_back();
      for (const Line& text : texts) lines.back().push_back(text[down]);
    }
  };
  add_row([&](std::size_t column) { return table.header[column]; }, true);
  const auto title_lines = std::ssize(lines);
  for (const std::vector<Cell>& row : table.rows)
    add_row([&](std::size_t column) { return row[column].text; }, false);
  std::vector<bool> to_right;
  to_right.reserve(part.columns.size());
  for (const std::size_t column : part.columns) to_right.push_back(table.is_numeric(column));
  const Line rule = align(lines, to_right);
  lines.insert(lines.begin() + title_lines, rule);
  std::string text;
  for (const Line& line : lines) {
    const std::string joined = join(line, "  ");
    text += joined.substr(0, joined.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string block_in_markdown(const Table& table) {
  std::vector<Line> lines(1 + table.rows.size());
  std::vector<bool> to_right;
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    to_right.push_back(table.is_numeric(column));
    for (std::size_t i = 0; i < lines.size(); ++i)
      lines[i].push_back(
          escape_markdown(i == 0 ? table.header[column] : table.rows[i - 1][column].text));
  }
  Line rule = align(lines, to_right);
  for (std::size_t column = 0; column < rule.size(); ++column) {
    if (to_right[column]) rule[column].back() = ':';
  }
  lines.insert(lines.begin() + 1, rule);
  std::string text;
  for (const Line& line : lines) text += "| " + join(line, " | ") + " |\n";
  return text;
}

}  // namespace

Cell Cell::of_level(const std::string& level) {
  const std::optional<double> number = parse_number(level);
  return {level, number && format_number(*number) == level ? number : std::nullopt};
}

Cell Cell::of_count(std::size_t count) {
  return fixed(static_cast<double>(count), 0);
}

Cell Cell::fixed(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.find_first_not_of("-0.") == std::string::npos && text.starts_with('-')) text.erase(0, 1);
  return {text, value};
}

Cell Cell::significant(double value) {
  const int magnitude = value == 0 ? 2 : static_cast<int>(std::floor(std::log10(std::abs(value))));
  if (magnitude < -6) return {fmt::format("{:.2e}", value), value};
  return fixed(value, std::max(2 - magnitude, 0));
}

Cell Cell::amount(double value) {
  return value != 0 && std::abs(value) < 1 ? significant(value) : fixed(value, 2);
}

Cell Cell::share(double value, bool in_per_cent) {
  constexpr int most_decimals = 9;
  int decimals = 4;
  while (decimals < most_decimals && value < 1 && 1 - value < std::pow(10.0, -decimals)) ++decimals;
  return in_per_cent ? Cell{fixed(100 * value, decimals - 2).text + '%', value}
                     : fixed(value, decimals);
}

Cell Cell::of_seconds(double seconds) {
  // A time that would be rounded up to 1000 of a unit takes the next one.
  if (seconds == 0 || seconds >= 0.9995)
    return {significant(seconds == 0 ? 0 : std::max(seconds, 1.0)).text + " s", seconds};
  if (seconds >= 0.9995e-3)
    return {significant(std::max(1e3 * seconds, 1.0)).text + " ms", seconds};
  return {significant(1e6 * seconds).text + " µs", seconds};
}

bool Table::is_numeric(std::size_t column) const {
  return std::ranges::any_of(rows, [&](const auto& row) { return row[column].number.has_value(); });
}

std::string note_on_first_rows(std::size_t shown, std::size_t count, const std::string& whole) {
  return fmt::format("The first {} of {} rows; {} has them all.", shown, count, whole);
}

Table shortened(Table table, std::size_t most_rows, const std::string& whole) {
  if (table.rows.size() <= most_rows) return table;
  table.notes.push_back(note_on_first_rows(
      most_rows, table.rows.size(), whole.empty() ? "tables/" + table.name + ".csv" : whole));
  std::set<std::string>& names = table.left_out.emplace();
  for (std::size_t row = table.rows.size(); row-- > 0;) {
    for (const Cell& cell : std::span(table.rows[row]).first(table.keys)) {
      if (row >= most_rows && !cell.number) names.insert(cell.text);
      if (row < most_rows) names.erase(cell.text);
    }
  }
  table.rows.resize(most_rows);
  table.summary_rows = 0;
  return table;
}

std::string to_terminal(const Table& table, double room) {
  std::vector<std::string> parts;
  for (Table& block : blocks_of(table)) {
    block.groups.clear();
    for (const TablePart& part : parts_of(block, {width_in_terminal, room, 2}))
      parts.push_back(part_for_terminal(block, part));
  }
  std::string text = (table.title.empty() ? "" : wrapped(table.title) + "\n\n") + join(parts, "\n");
  if (!table.notes.empty()) text += '\n';
  for (const std::string& note : table.notes) text += wrapped(note) + '\n';
  return text;
}

std::string to_markdown(const Table& table) {
  std::vector<std::string> blocks;
  std::ranges::transform(blocks_of(table), std::back_inserter(blocks), block_in_markdown);
  std::string text = table.title.empty() ? "" : "### " + escape_markdown(table.title) + "\n\n";
  text += join(blocks, "\n");
  for (const std::string& note : table.notes) text += '\n' + escape_markdown(note) + '\n';
  return text;
}

Table for_programs(Table table) {
  if (!table.csv_header.empty()) table.header = table.csv_header;
  for (std::size_t column = 0, given = table.header.size(); column < given; ++column) {
    bool has_intervals = false;
    for (std::vector<Cell>& row : table.rows) {
      if (!row[column].csv_text.empty()) row[column].text = row[column].csv_text;
      has_intervals = has_intervals || row[column].ends;
    }
    for (std::size_t end = 0; has_intervals && end < 2; ++end) {
      table.header.push_back(table.header[column] + (end == 0 ? " low" : " high"));
      for (std::vector<Cell>& row : table.rows) {
        const auto ends = row[column].ends;
        row.push_back({"", ends ? (*ends)[end] : std::nullopt});
      }
    }
  }
  return table;
}

std::string to_csv(const Table& table) {
  const Table plain = for_programs(table);
  std::vector<Cell> header;
  for (const std::string& title : plain.header) header.push_back({title});
  std::string text = csv_line(header);
  for (const std::vector<Cell>& row : plain.rows) text += csv_line(row);
  return text;
}

std::string csv_field(const Cell& cell) {
  if (cell.number) return fmt::to_string(*cell.number);
  // A spreadsheet would run text that starts like a formula; the apostrophe marks it as text.
  const bool is_formula = cell.text.find_first_of("=+-@\t\r") == 0;
  std::string text = is_formula ? '\'' + cell.text : cell.text;
  if (text.find_first_of(",;\"\n\r\t") == std::string::npos) return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string escape_markdown(std::string_view text) {
  const auto is_plain = [&](std::size_t i) {
    return i < text.size() && std::isalnum(static_cast<unsigned char>(text[i])) != 0;
  };
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool inside_word = text[i] == '_' && is_plain(i - 1) && is_plain(i + 1);
    const bool starts_list = i == 0 && (text.starts_with("- ") || text.starts_with("+ "));
    if (starts_list || (!inside_word && std::string_view("\\`*_[]<>|&~$#").find(text[i]) !=
                                            std::string_view::npos)) {
      escaped += '\\';
    }
    escaped += text[i] == '\n' ? ' ' : text[i];
  }
  return printable(escaped);
}

std::string csv_line(const std::vector<Cell>& cells) {
  Line fields;
  for (const Cell& cell : cells) fields.push_back(csv_field(cell));
  return join(fields, ",") + '\n';
}

std::string wrapped(const std::string& text, std::string_view indent, std::size_t width) {
  std::string lines;
  std::size_t used = 0;
  for (const std::string& word : split(printable(text), ' ')) {
    if (used > 0 && used + 1 + columns_in(word) > width) {
      lines.append("\n").append(indent);
      used = indent.size();
    } else if (used > 0) {
      lines += ' ';
      ++used;
    }
    lines += word;
    used += columns_in(word);
  }
  return lines;
}

}  // namespace clrip
