#include "engine/files/tables/titled_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// A heading above the table may have a column's words too, so those count for less than its names.
std::size_t score_as_header(const std::vector<ColumnMatch>& matches) {
  std::size_t score = 0;
  for (const ColumnMatch& match : matches) {
    const bool is_guess = match.fit == TitleFit::worded || match.fit == TitleFit::vaguely_worded;
    if (!match.best.empty()) score += is_guess ? 2 : 3;
  }
  return score;
}

}  // namespace

bool is_blank(std::string_view cell) {
  constexpr std::array<std::string_view, 8> words = {"",    "-",  "–",    "—",
                                                     "n/a", "na", "none", "unlimited"};
  return cell.size() < 10 && std::ranges::count(words, lowercase(cell)) > 0;
}

TitledTable::TitledTable(const Sheet& sheet, std::vector<WantedColumn> columns,
                         const TableOptions& options)
    : sheet_(sheet),
      columns_(std::move(columns)),
      options_(options),
      header_(RowCursor::at_header(sheet,
                                   [this](const std::vector<std::string>& fields) {
                                     return score_as_header(
                                         match_titles(fields, columns_, options_));
                                   })),
      matches_(match_titles(header_.fields(), columns_, options_)) {}

void TitledTable::match_again(std::vector<WantedColumn> columns, const CellCheck& suits) {
  columns_ = std::move(columns);
  matches_ = match_titles(header_.fields(), columns_, options_, suits);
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
    } else if (columns_[i].is_required) {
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
  const std::vector<std::string>& titles = header_.fields();
  if (const std::vector<std::string> missing = missing_columns(); !missing.empty()) {
    header_.where().fail(
        fmt::format("the header lacks the column{} {}; it has {}{}", missing.size() > 1 ? "s" : "",
                    join(missing, ", "), in_quotes(join(titles, ", ")),
                    missing.front().starts_with('\'') ? "" : option_hint(missing.front())));
  }
  std::vector<bool> is_taken(titles.size());
  for (const ColumnMatch& match : matches_) {
    for (const std::size_t position : match.best) is_taken[position] = true;
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string& key = columns_[i].key();
    const auto& [best, fit, rivals] = matches_[i];
    if (best.size() > 1 && (fit <= TitleFit::usual || columns_[i].is_required)) {
      header_.where().fail(fmt::format("two columns could be {}, {} and {}{}", key,
                                       in_quotes(titles[best[0]]), in_quotes(titles[best[1]]),
                                       option_hint(key)));
    }
    // A misspelt optional column would be dropped as an extra one.
    if (!best.empty() || key.size() < 8 || options_.leaves_out(key)) continue;
    for (std::size_t at = 0; at < titles.size(); ++at) {
      if (is_taken[at] || edit_distance(title_key(titles[at]), title_key(key)) > 2) continue;
      header_.where().fail(fmt::format(
          "is {} meant to be {}? Spell it so, or say which with --column {}=TITLE or {}=none",
          in_quotes(titles[at]), key, key, key));
    }
  }
}

std::vector<SheetRow> TitledTable::records(std::size_t most) const {
  // Counted first, so that a file far too long is refused at once.
  std::size_t count = 0;
  for (RowCursor cursor = header_; cursor.next();) {
    if (++count > most) cursor.where().fail(fmt::format("past the limit of {} rows", most));
  }
  std::vector<SheetRow> all;
  for (RowCursor cursor = header_; cursor.next();) {
    if (cursor.fields() != header_.fields()) all.push_back(cursor.record());
  }
  if (all.empty()) header_.where().fail("no rows follow the header");
  return all;
}

LocalNumbers TitledTable::numbers() const {
  LocalNumbers numbers(sheet_, options_, header_.separator());
  for (RowCursor cursor = header_; !numbers.knows_sign() && cursor.next();) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].is_number)
        numbers.observe(cursor.record().cell(position_at(i)), columns_[i].is_small);
    }
  }
  return numbers;
}

Node TitledTable::row_of(const SheetRow& record, const LocalNumbers& numbers) const {
  record.check_width(header_.fields().size());
  Node row{.kind = Node::Kind::map, .where = record.where};
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const WantedColumn& column = columns_[i];
    const std::string& text = record.cell(position_at(i));
    if (text.empty() && column.is_required) row.fail("this row has no " + column.key());
    if (text.empty() || (column.is_number && !column.is_required && is_blank(text))) continue;
    row.children.push_back(
        {.kind = Node::Kind::scalar, .key = column.key(), .text = text, .where = row.where});
    if (column.is_number) numbers.make_plain(row.children.back());
  }
  return row;
}

void TitledTable::for_each_row(const std::function<void(Node)>& use) const {
  check_header();
  const LocalNumbers local = numbers();
  for (RowCursor cursor = header_; cursor.next();) {
    if (cursor.fields() != header_.fields()) use(row_of(cursor.record(), local));
  }
}

}  // namespace clrip
