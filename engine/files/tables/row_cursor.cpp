#include "engine/files/tables/row_cursor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_rows_above_header = 50;

/// A spreadsheet saves its errors to CSV as these texts.
CellKind kind_of_field(std::string_view text) {
  constexpr std::array<std::string_view, 10> errors = {"#N/A",   "#REF!",  "#VALUE!", "#DIV/0!",
                                                       "#NAME?", "#NUM!",  "#NULL!",  "#SPILL!",
                                                       "#CALC!", "#ERROR!"};
  return text.starts_with('#') && std::ranges::count(errors, text) > 0 ? CellKind::error
                                                                       : CellKind::text;
}

}  // namespace

RowCursor::RowCursor(const Sheet& sheet, char separator) : sheet_(&sheet), separator_(separator) {
  if (sheet.is_csv()) rest_ = std::get<std::string>(sheet.content);
}

RowCursor RowCursor::at_header(const Sheet& sheet,
                               const std::function<std::size_t(const SheetRow&)>& score) {
  std::optional<RowCursor> best;
  std::size_t highest = 0;
  for (const char separator : std::string_view(sheet.is_csv() ? ",;\t|" : ",")) {
    RowCursor cursor(sheet, separator);
    for (std::size_t row = 0; row < most_rows_above_header && cursor.advance(); ++row) {
      const std::size_t own = score(cursor.row());
      if (best && own <= highest) continue;
      best = cursor;
      highest = own;
    }
  }
  if (!best) sheet.source.fail("the file is empty");
  if (best->flaw_ != nullptr) best->where().fail(best->flaw_);
  return *best;
}

bool RowCursor::next() {
  if (!advance()) return false;
  if (flaw_ != nullptr) where().fail(flaw_);
  return true;
}

void RowCursor::check_width(const SheetRow& row, std::size_t header) const {
  if (row.width() <= header) return;
  if (!sheet_->is_csv()) {
    row.where.fail(fmt::format("{} stands in column {}, which has no title; give it one",
                               in_quotes(row.cells.back().text), row.width()));
  }
  row.where.fail(
      fmt::format("{} fields under a header of {}; quote a value that holds the separator, or give "
                  "the column a title",
                  row.width(), header));
}

bool RowCursor::advance() {
  if (!sheet_->is_csv()) return advance_in(std::get<TypedCells>(sheet_->content));
  do {
    if (rest_.empty()) return false;
    row_.where = sheet_->at_line(next_line_);
    row_.cells.clear();
    std::size_t column = 0;
    while (read_field(column)) ++column;
  } while (row_.cells.empty() && flaw_ == nullptr);
  return true;
}

bool RowCursor::advance_in(const TypedCells& cells) {
  if (next_cell_ == cells.size()) return false;
  const std::size_t line = cells.row_at(next_cell_);
  row_.where = sheet_->at_line(line);
  row_.cells.clear();
  for (; next_cell_ < cells.size() && cells.row_at(next_cell_) == line; ++next_cell_)
    row_.cells.push_back(cells.at(next_cell_));
  return true;
}

bool RowCursor::give_up(const char* flaw) {
  flaw_ = flaw;
  rest_ = {};
  return false;
}

/// Adds one field to the row, and returns whether the row has another. Inside quotation marks, a
/// doubled mark stands for one.
bool RowCursor::read_field(std::size_t column) {
  static_assert(max_columns == 20'000);
  if (column == max_columns) return give_up("past the limit of 20000 columns");
  std::string field;
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
  for (bool is_first = true; rest_.starts_with('"'); is_first = false) {
    const std::size_t closing = rest_.find('"', 1);
    if (closing == std::string_view::npos)
      return give_up("a quotation mark is not closed, or the file is cut short");
    if (field.size() + closing > max_value_bytes) return give_up(too_long_message);
    field.append(is_first ? "" : "\"").append(rest_.substr(1, closing - 1));
    rest_.remove_prefix(closing + 1);
  }
  const auto lines = static_cast<std::size_t>(std::ranges::count(field, '\n'));
  next_line_ += lines;
  const auto is_end = [&](char c) { return c == separator_ || c == '\n'; };
  const auto stop = static_cast<std::size_t>(std::ranges::find_if(rest_, is_end) - rest_.begin());
  if (stop > max_value_bytes) return give_up(too_long_message);
  // A stray quotation mark would otherwise swallow the rows up to the next one.
  if (lines > 0 && !trim(rest_.substr(0, stop)).empty()) flaw_ = "a quotation mark is not closed";
  if (const std::string_view text = trim(field.append(rest_.substr(0, stop))); !text.empty())
    row_.cells.push_back(
        {std::string(text), static_cast<std::uint32_t>(column), kind_of_field(text)});
  const bool goes_on = stop < rest_.size() && rest_[stop] == separator_;
  rest_.remove_prefix(std::min(stop + 1, rest_.size()));
  if (!goes_on) ++next_line_;
  return goes_on;
}

}  // namespace clrip
