#include "engine/files/tables/row_cursor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_rows_above_header = 50;
constexpr std::size_t max_fields = 20'000;

}  // namespace

RowCursor RowCursor::at_header(
    const Sheet& sheet, const std::function<std::size_t(const std::vector<std::string>&)>& score) {
  std::optional<RowCursor> best;
  std::size_t highest = 0;
  for (const char separator : {',', ';', '\t', '|'}) {
    RowCursor records(sheet, separator);
    for (std::size_t row = 0; row < most_rows_above_header && records.advance(); ++row) {
      const std::size_t own = score(records.fields());
      if (best && own <= highest) continue;
      best = records;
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

const std::string& SheetRow::cell(std::optional<std::size_t> position) const {
  static const std::string nothing;
  return position && *position < fields.size() ? fields[*position] : nothing;
}

void SheetRow::check_width(std::size_t header) const {
  if (fields.size() <= header) return;
  where.fail(
      fmt::format("{} fields under a header of {}; quote a value that holds the separator, or give "
                  "the column a title",
                  fields.size(), header));
}

bool RowCursor::advance() {
  do {
    if (rest_.empty()) return false;
    record_.where = sheet_->at_line(next_line_);
    record_.fields.clear();
    while (read_field()) {
    }
    while (!record_.fields.empty() && record_.fields.back().empty()) record_.fields.pop_back();
  } while (record_.fields.empty() && flaw_ == nullptr);
  return true;
}

/// Appends one field to `record_.fields`, and returns whether the record has another. Inside
/// quotation marks, a doubled mark stands for one.
bool RowCursor::read_field() {
  if (record_.fields.size() == max_fields) {
    flaw_ = "past the limit of 20000 columns";
    rest_ = {};
    return false;
  }
  std::string field;
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
  for (bool is_first = true; rest_.starts_with('"'); is_first = false) {
    const std::size_t closing = rest_.find('"', 1);
    const bool is_open = closing == std::string_view::npos;
    if (is_open) flaw_ = "a quotation mark is not closed, or the file is cut short";
    field.append(is_first ? "" : "\"").append(rest_.substr(1, closing - 1));
    rest_.remove_prefix(is_open ? rest_.size() : closing + 1);
  }
  const auto lines = static_cast<std::size_t>(std::ranges::count(field, '\n'));
  next_line_ += lines;
  const auto is_end = [&](char c) { return c == separator_ || c == '\n'; };
  const auto stop = static_cast<std::size_t>(std::ranges::find_if(rest_, is_end) - rest_.begin());
  // A stray quotation mark would otherwise swallow the rows up to the next one.
  if (lines > 0 && !trim(rest_.substr(0, stop)).empty()) flaw_ = "a quotation mark is not closed";
  record_.fields.emplace_back(trim(field.append(rest_.substr(0, stop))));
  const bool goes_on = stop < rest_.size() && rest_[stop] == separator_;
  rest_.remove_prefix(std::min(stop + 1, rest_.size()));
  if (!goes_on) ++next_line_;
  return goes_on;
}

}  // namespace clrip
