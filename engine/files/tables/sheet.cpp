#include "engine/files/tables/sheet.hpp"

#include <algorithm>

#include "engine/files/tables/local_numbers.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

/// Stands for a number's decimal sign until that is known. No text keeps a control character.
constexpr char undecided_sign = '\x01';

}  // namespace

void SheetWriter::move_to(std::size_t row, std::size_t column) {
  if (std::pair(row, column) < std::pair(row_, column_ + (is_cell_taken_ ? 1 : 0)) || column == 0)
    sheet_.source.at_line(row).fail("the cells are out of order, so the file is damaged");
  if (row > row_) column_ = 1;
  sheet_.text.append(row - row_, '\n').append(column - column_, ',');
  row_ = row;
  column_ = column;
  is_cell_taken_ = true;
  if (sheet_.text.size() > max_file_bytes) sheet_.source.fail(too_large_message);
}

void SheetWriter::write_text(std::string_view text) {
  const DecimalSign sign = sign_shown_by(trim(text));
  shows_comma_ = shows_comma_ || sign == DecimalSign::comma;
  shows_point_ = shows_point_ || sign == DecimalSign::point;
  sheet_.text += '"';
  for (const char c : text) {
    if (c == '"') sheet_.text += '"';
    sheet_.text += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  }
  sheet_.text += '"';
}

void SheetWriter::write_number(double number) {
  std::string digits = format_number(number);
  std::ranges::replace(digits, '.', undecided_sign);
  sheet_.text.append("\"").append(digits).append("\"");
}

Sheet SheetWriter::finish(DecimalSign given) && {
  const bool seems_comma = given == DecimalSign::unknown && shows_comma_ && !shows_point_;
  sheet_.decimal = seems_comma ? DecimalSign::comma : given;
  std::ranges::replace(sheet_.text, undecided_sign,
                       sheet_.decimal == DecimalSign::comma ? ',' : '.');
  return std::move(sheet_);
}

}  // namespace clrip
