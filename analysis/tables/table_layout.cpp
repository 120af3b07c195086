#include "analysis/tables/table_layout.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Columns = std::vector<std::size_t>;

/// As shares of the room: no text is broken into narrower lines than the first, and no word or
/// number takes more than the second.
constexpr double narrowest_text = 0.18;
constexpr double widest_word = 0.35;

bool says_nothing(const Table& table, std::size_t column) {
  return !table.rows.empty() && std::ranges::all_of(table.rows, [&](const std::vector<Cell>& row) {
    return row[column].text.empty() || row[column].text == "n/a";
  });
}

Table with_columns(const Table& whole, const Columns& columns) {
  Table table{.name = whole.name, .summary_rows = whole.summary_rows, .keys = 0};
  table.rows.resize(whole.rows.size());
  for (const std::size_t column : columns) {
    table.header.push_back(whole.header[column]);
    if (!whole.groups.empty()) table.groups.push_back(whole.groups[column]);
    if (column < whole.keys) ++table.keys;
    for (std::size_t row = 0; row < whole.rows.size(); ++row)
      table.rows[row].push_back(whole.rows[row][column]);
  }
  return table;
}

/// The widths that a column can have.
struct Needs {
  double whole = 0;
  double cells = 0;
  double with_broken_title = 0;
  double least = 0;
};

class Fitter {
 public:
  Fitter(const Table& table, const Ruler& ruler) : table_(table), ruler_(ruler) {
    for (std::size_t column = 0; column < table.header.size(); ++column)
      needs_.push_back(needs_of(column));
  }

  [[nodiscard]] std::vector<TablePart> parts() const {
    Columns all(table_.header.size());
    std::iota(all.begin(), all.end(), 0U);
    if (can_fit(all)) return {fit(all)};
    Columns keys(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(table_.keys));
    while (keys.size() > 1 && width_of(keys, least_widths(keys)) > ruler_.room / 2) keys.pop_back();
    std::vector<TablePart> parts;
    Columns part = keys;
    for (const ColumnGroup& group : groups_of(table_, all)) {
      Columns more;
      for (std::size_t i = std::max(group.first, keys.size()); i < group.first + group.count; ++i)
        more.push_back(i);
      if (part != keys && !can_fit(joined(part, more)))
        parts.push_back(fit(std::exchange(part, keys)));
      // Only a group that is too wide by itself is divided.
      for (const std::size_t column : more) {
        if (part != keys && !can_fit(joined(part, {column})))
          parts.push_back(fit(std::exchange(part, keys)));
        part.push_back(column);
      }
    }
    parts.push_back(fit(part));
    return parts;
  }

 private:
  static Columns joined(Columns first, const Columns& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }

  [[nodiscard]] double longest_word(const std::string& text) const {
    double longest = 0;
    for (const std::string& word : split(text, ' '))
      longest = std::max(longest, ruler_.width_of(word));
    return longest;
  }

  [[nodiscard]] Needs needs_of(std::size_t column) const {
    const std::string title = printable(own_title(table_, column));
    Needs needs{.least = longest_word(replace_all(title, ".", " ."))};
    for (const std::vector<Cell>& row : table_.rows) {
      const Cell& cell = row[column];
      const std::string text = printable(cell.text);
      const double width = ruler_.width_of(text) * (cell.is_best ? ruler_.bold : 1);
      needs.cells = std::max(needs.cells, width);
      if (width > needs.least)
        needs.least = std::max(needs.least, cell.number ? width : longest_word(text));
    }
    double two_lines = ruler_.width_of(title);
    needs.whole = std::max(needs.cells, two_lines);
    for (std::size_t at = title.find(' '); at != std::string::npos; at = title.find(' ', at + 1)) {
      two_lines = std::min(two_lines, std::max(ruler_.width_of(title.substr(0, at)),
                                               ruler_.width_of(title.substr(at + 1))));
    }
    needs.with_broken_title = std::max(needs.cells, two_lines);
    needs.least = std::clamp(needs.least, std::min(needs.cells, narrowest_text * ruler_.room),
                             widest_word * ruler_.room);
    return needs;
  }

  /// With the gaps. A heading can be broken into lines, but its longest word may widen its group.
  [[nodiscard]] double width_of(const Columns& columns, const std::vector<double>& widths) const {
    double total = 0;
    for (const ColumnGroup& group : groups_of(table_, columns)) {
      double together = -ruler_.gap;
      for (std::size_t i = group.first; i < group.first + group.count; ++i)
        together += widths[i] + ruler_.gap;
      const double word =
          std::min(longest_word(printable(group.heading)), widest_word * ruler_.room);
      total += std::max(together, word) + ruler_.gap;
    }
    return total - ruler_.gap;
  }

  [[nodiscard]] std::vector<double> widths_up_to(const Columns& columns, double most) const {
    std::vector<double> widths(columns.size());
    std::ranges::transform(columns, widths.begin(), [&](std::size_t column) {
      return std::max(needs_[column].least, std::min(needs_[column].with_broken_title, most));
    });
    return widths;
  }

  [[nodiscard]] std::vector<double> least_widths(const Columns& columns) const {
    return widths_up_to(columns, 0);
  }

  [[nodiscard]] bool can_fit(const Columns& columns) const {
    return width_of(columns, least_widths(columns)) <= ruler_.room;
  }

  [[nodiscard]] TablePart fit(const Columns& columns) const {
    constexpr int steps = 100;
    TablePart part{columns};
    for (const std::size_t column : columns) part.widths.push_back(needs_[column].whole);
    for (int step = steps; step >= 0 && width_of(columns, part.widths) > ruler_.room; --step)
      part.widths = widths_up_to(columns, ruler_.room * step / steps);
    for (std::size_t i = 0; i < columns.size(); ++i)
      part.breaks_cells = part.breaks_cells || part.widths[i] < needs_[columns[i]].cells;
    return part;
  }

  const Table& table_;
  const Ruler& ruler_;
  std::vector<Needs> needs_;
};

/// The end of the longest start of the word that fits, which is at least one character. A key
/// such as opening_cost.min breaks before its dot.
std::size_t end_of_fitting_part(std::string_view word, double room, WidthOf width_of) {
  const auto after = [&](std::size_t at) {
    do ++at;
    while (at < word.size() && (static_cast<unsigned char>(word[at]) & 0xC0U) == 0x80U);
    return at;
  };
  std::size_t end = after(0);
  while (end < word.size() && width_of(word.substr(0, after(end))) <= room) end = after(end);
  const std::size_t dot = end < word.size() ? word.rfind('.', end) : 0;
  return dot == 0 || dot == std::string_view::npos ? end : dot;
}

}  // namespace

std::vector<std::string> lines_of(std::string_view text, double room, WidthOf width_of) {
  if (width_of(text) <= room) return {std::string(text)};
  std::vector<std::string> lines(1);
  for (std::string word : split(text, ' ')) {
    if (!lines.back().empty()) word.insert(0, " ");
    if (width_of(lines.back() + word) <= room) {
      lines.back() += word;
      continue;
    }
    for (std::string_view rest = trim(word); !rest.empty();) {
      if (!lines.back().empty()) lines.emplace_back();
      lines.back() = rest.substr(0, end_of_fitting_part(rest, room, width_of));
      rest.remove_prefix(lines.back().size());
    }
  }
  return lines;
}

std::vector<Table> blocks_of(const Table& table) {
  Columns keys;
  std::map<std::size_t, Columns> blocks;
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    if (says_nothing(table, column) || table.csv_only.contains(table.header[column])) continue;
    (column < table.keys ? keys : blocks[column < table.blocks.size() ? table.blocks[column] : 1])
        .push_back(column);
  }
  if (blocks.empty()) blocks[1] = {};
  std::vector<Table> tables;
  for (auto& [number, columns] : blocks) {
    columns.insert(columns.begin(), keys.begin(), keys.end());
    tables.push_back(with_columns(table, columns));
  }
  tables.front().title = table.title;
  tables.back().notes = table.notes;
  return tables;
}

std::vector<TablePart> parts_of(const Table& table, const Ruler& ruler) {
  return Fitter(table, ruler).parts();
}

std::vector<ColumnGroup> groups_of(const Table& table, const std::vector<std::size_t>& columns) {
  std::vector<ColumnGroup> groups;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string heading = table.groups.empty() ? "" : table.groups[columns[i]];
    if (!heading.empty() && !groups.empty() && groups.back().heading == heading) {
      ++groups.back().count;
    } else {
      groups.push_back({heading, i});
    }
  }
  return groups;
}

std::string own_title(const Table& table, std::size_t column) {
  if (table.groups.empty()) return table.header[column];
  return std::string(trim(table.header[column].substr(table.groups[column].size())));
}

}  // namespace clrip
