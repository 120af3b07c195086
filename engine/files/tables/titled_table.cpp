#include "engine/files/tables/titled_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// For a table that is held in memory whole.
constexpr std::size_t max_cells = 5'000'000;

/// A heading above the table may have a column's words too, so those count for less than its names.
std::size_t score_as_header(const std::vector<ColumnMatch>& matches) {
  std::size_t score = 0;
  for (const ColumnMatch& match : matches) {
    const bool is_guess = match.fit == TitleFit::worded || match.fit == TitleFit::vaguely_worded;
    if (!match.best.empty()) score += is_guess ? 2 : 3;
  }
  return score;
}

bool is_bracketed(std::string_view text) {
  const std::string plain = narrowed(text);
  return (plain.starts_with('(') && plain.ends_with(')')) ||
         (plain.starts_with('[') && plain.ends_with(']'));
}

}  // namespace

bool has_digit(std::string_view cell) {
  return narrowed(cell).find_first_of("0123456789") != std::string::npos;
}

bool is_empty_or_dash(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "–" || cell == "—";
}

bool is_unknown(std::string_view cell) {
  return cell.size() <= 3 && (lowercase(cell) == "n/a" || lowercase(cell) == "na");
}

bool is_blank(std::string_view cell) {
  return is_empty_or_dash(cell) || is_unknown(cell) ||
         (cell.size() < 10 && (lowercase(cell) == "none" || lowercase(cell) == "unlimited"));
}

TitledTable::TitledTable(const Sheet& sheet, std::vector<WantedColumn> columns,
                         const TableOptions& options)
    : sheet_(sheet),
      columns_(std::move(columns)),
      options_(options),
      header_(RowCursor::at_header(sheet,
                                   [this](const SheetRow& row) {
                                     return score_as_header(
                                         match_titles(row.texts(), columns_, options_));
                                   })),
      titles_(header_.row().texts()),
      matches_(match_titles(titles_, columns_, options_)) {
  RowCursor below = header_;
  if (missing_columns().empty() && below.next() && has_only_units(below.row()))
    units_ = below.row();
}

/// A site whose figures are still to come has words for them too, but it also has an id.
bool TitledTable::has_only_units(const SheetRow& row) const {
  static const std::vector<std::string> labels = {"unit", "units", "text", "string"};
  bool has_unit = false;
  bool has_id = false;
  bool are_bracketed = true;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const SheetCell& cell = row.cell(position_at(i));
    if (cell.text.empty() || cell.text == titles_[cell.column] ||
        (is_blank(cell.text) && !columns_[i].is_number))
      continue;
    if (cell.kind != CellKind::text) return false;
    if (!columns_[i].is_number) {
      has_id |= !is_bracketed(cell.text) && std::ranges::count(labels, title_key(cell.text)) == 0;
      continue;
    }
    // Digits belong to a unit in "m3" and in "[1000 t]", but "(450)" is a figure.
    const std::string word = replace_all(replace_all(cell.text, "m2", "m"), "m3", "m");
    if (has_digit(word) && (!is_bracketed(word) || parse_number(word.substr(1, word.size() - 2))))
      return false;
    has_unit = true;
    are_bracketed &= is_bracketed(cell.text);
  }
  return has_unit && (!has_id || are_bracketed);
}

bool TitledTable::is_data(const SheetRow& row) const {
  return row.cells != header_.row().cells && row.cells != units_.cells;
}

bool TitledTable::is_needed(const WantedColumn& column) const {
  return column.is_required && (column.remedy.empty() || !options_.leaves_out(column.key()));
}

void TitledTable::match_again(std::vector<WantedColumn> columns, const CellCheck& suits) {
  columns_ = std::move(columns);
  matches_ = match_titles(titles_, columns_, options_, suits);
}

/// Of several titles that only have a text column's words, such as "Store no." and "Town", any will
/// do.
std::optional<std::size_t> TitledTable::position_at(std::size_t column) const {
  const std::vector<std::size_t>& best = matches_[column].best;
  if (best.empty() || (best.size() > 1 && columns_[column].is_number)) return std::nullopt;
  return best.front();
}

std::optional<std::size_t> TitledTable::position_of(std::string_view key) const {
  const auto column = std::ranges::find(columns_, key, &WantedColumn::key);
  if (column == columns_.end()) return std::nullopt;
  return position_at(static_cast<std::size_t>(column - columns_.begin()));
}

std::vector<std::string> TitledTable::missing_columns() const {
  std::vector<std::string> missing;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string& key = columns_[i].key();
    if (!matches_[i].best.empty()) continue;
    if (options_.titles.contains(key) && !options_.leaves_out(key)) {
      missing.push_back(in_quotes(join(options_.titles.at(key), "' or '")));
    } else if (is_needed(columns_[i])) {
      missing.push_back(key);
    }
  }
  return missing;
}

std::string TitledTable::option_hint(const std::string& key) const {
  return options_.takes_titles ? fmt::format("; name the right one with --column {}=TITLE", key)
                               : "";
}

void TitledTable::check_header() const {
  if (const std::vector<std::string> missing = missing_columns(); !missing.empty()) {
    const auto first = std::ranges::find(columns_, missing.front(), &WantedColumn::key);
    if (sheet_.is_csv() && lowercase(sheet_.source.name()).ends_with(".xlsx"))
      sheet_.source.fail("this is no workbook, but text; read as CSV, it lacks " + listed(missing));
    header_.where().fail(fmt::format(
        "the header lacks the column{} {}; it has {}{}", missing.size() > 1 ? "s" : "",
        join(missing, ", "), in_quotes(join(titles_, ", ")),
        first == columns_.end() ? "" : option_hint(first->key()) + std::string(first->remedy)));
  }
  std::vector<bool> is_taken(titles_.size());
  for (const ColumnMatch& match : matches_) {
    for (const std::size_t position : match.best) is_taken[position] = true;
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string& key = columns_[i].key();
    const auto& [best, fit, rivals] = matches_[i];
    if (best.size() > 1 && (fit <= TitleFit::usual || columns_[i].is_required)) {
      header_.where().fail(fmt::format("two columns could be {}, {} and {}{}", key,
                                       in_quotes(titles_[best[0]]), in_quotes(titles_[best[1]]),
                                       option_hint(key)));
    }
    // A misspelt optional column would be dropped as an extra one.
    if (!best.empty() || key.size() < 8 || options_.leaves_out(key)) continue;
    for (std::size_t at = 0; at < titles_.size(); ++at) {
      if (is_taken[at] || edit_distance(title_key(titles_[at]), title_key(key)) > 2) continue;
      header_.where().fail(fmt::format(
          "is {} meant to be {}? Spell it so, or say which with --column {}=TITLE or {}=none",
          in_quotes(titles_[at]), key, key, key));
    }
  }
}

std::vector<SheetRow> TitledTable::rows(std::size_t most) const {
  // Counted first, so that a file far too long is refused at once.
  std::size_t count = 0;
  std::size_t cells = 0;
  for (RowCursor cursor = header_; cursor.next();) {
    if (++count > most) cursor.where().fail(fmt::format("past the limit of {} rows", most));
    if ((cells += cursor.row().cells.size()) > max_cells)
      cursor.where().fail(fmt::format("past the limit of {} cells in a table", max_cells));
  }
  std::vector<SheetRow> all;
  for (RowCursor cursor = header_; cursor.next();) {
    if (is_data(cursor.row())) all.push_back(cursor.row());
  }
  if (all.empty()) header_.where().fail("no rows follow the header");
  return all;
}

LocalNumbers TitledTable::numbers() const {
  LocalNumbers numbers(options_, header_.separator());
  for (RowCursor cursor = header_; !numbers.knows_sign() && cursor.next();) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].is_number)
        numbers.observe(cursor.row().cell(position_at(i)), columns_[i].is_degrees);
    }
  }
  numbers.look_further(sheet_);
  return numbers;
}

Node TitledTable::node_of(const SheetRow& row, const LocalNumbers& numbers) const {
  header_.check_width(row, titles_.size());
  Node map{.kind = Node::Kind::map, .where = row.where};
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const WantedColumn& column = columns_[i];
    const SheetCell& cell = row.cell(position_at(i));
    if (column.may_be_blank && is_empty_or_dash(cell.text)) continue;
    if (cell.text.empty() && is_needed(column)) map.fail("this row has no " + column.key());
    if (cell.text.empty() ||
        (column.is_number && !column.is_required && !column.may_be_blank && is_blank(cell.text)))
      continue;
    Node& value = map.children.emplace_back(Node{
        .kind = Node::Kind::scalar, .key = column.key(), .text = cell.text, .where = row.where});
    refuse_if_broken(cell, value);
    // A spreadsheet takes degrees, minutes and seconds for a time.
    if (column.is_number && !(column.is_degrees && cell.kind == CellKind::time))
      numbers.read(cell, value);
  }
  return map;
}

void TitledTable::for_each_row(const std::function<void(Node)>& use) const {
  check_header();
  const LocalNumbers local = numbers();
  for (RowCursor cursor = header_; cursor.next();) {
    if (is_data(cursor.row())) use(node_of(cursor.row(), local));
  }
}

}  // namespace clrip
