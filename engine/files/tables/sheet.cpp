#include "engine/files/tables/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {

const SheetCell& SheetRow::cell(std::optional<std::size_t> column) const {
  static const SheetCell empty;
  if (!column) return empty;
  const auto found = std::ranges::lower_bound(cells, *column, {}, &SheetCell::column);
  return found != cells.end() && found->column == *column ? *found : empty;
}

std::vector<std::string> SheetRow::texts() const {
  std::vector<std::string> all(width());
  for (const SheetCell& one : cells) all[one.column] = one.text;
  return all;
}

void TypedCells::add(std::size_t row, std::size_t column, CellKind kind, std::string_view text) {
  if (row == 0 || (!entries_.empty() && std::pair(row, column) <= entries_.back().place()))
    source_.at_line(row).fail("the cells are out of order, so the file is damaged");
  if (column >= max_columns)
    source_.at_line(row).fail(fmt::format("past the limit of {} columns", max_columns));
  if (texts_.size() + text.size() > max_file_bytes) source_.fail(too_large_message);
  std::string spaced(text);
  std::ranges::replace_if(
      spaced, [](unsigned char c) { return c < ' '; }, ' ');
  text = trim(spaced);
  if (text.empty()) return;
  entries_.push_back({static_cast<std::uint32_t>(row), static_cast<std::uint16_t>(column), kind,
                      false, static_cast<std::uint32_t>(texts_.size()),
                      static_cast<std::uint32_t>(text.size())});
  texts_ += text;
}

void TypedCells::spread(const std::vector<Merge>& merges) {
  constexpr std::size_t most_covered = 1'000'000;
  const auto first_from = [&](std::size_t row, std::size_t column) {
    return std::ranges::lower_bound(entries_, std::pair(row, column), {}, &Entry::place);
  };
  std::vector<Entry> copies;
  std::size_t copied_bytes = 0;
  for (const auto& [first_row, last_row, column] : merges) {
    const auto top = first_from(first_row, column);
    if (top == entries_.end() || top->place() != std::pair(first_row, column)) continue;
    for (auto row = first_from(first_row + 1, 0); row != entries_.end() && row->row <= last_row;
         row = first_from(row->row + 1, 0)) {
      if (copies.size() == most_covered)
        source_.fail(fmt::format("past the limit of {} merged cells", most_covered));
      if ((copied_bytes += top->length) > max_file_bytes) source_.fail(too_large_message);
      copies.push_back({row->row, top->column, top->kind, true, top->start, top->length});
    }
  }
  if (copies.empty()) return;
  // A covered cell may still hold a value of its own, which comes first and so is kept.
  entries_.insert(entries_.end(), copies.begin(), copies.end());
  std::ranges::stable_sort(entries_, {}, &Entry::place);
  const auto is_same_place = [](const Entry& one, const Entry& other) {
    return one.place() == other.place();
  };
  entries_.erase(std::unique(entries_.begin(), entries_.end(), is_same_place), entries_.end());
}

SheetCell TypedCells::at(std::size_t position) const {
  const Entry& entry = entries_[position];
  return {texts_.substr(entry.start, entry.length), entry.column, entry.kind, entry.is_merged};
}

}  // namespace clrip
