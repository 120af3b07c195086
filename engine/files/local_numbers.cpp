#include "engine/files/local_numbers.hpp"

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Whether the text is one to three digits, not led by 0, and then groups of three.
bool is_grouped(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::vector<std::string> groups = split(text, mark);
  const auto is_digits = [](const std::string& group) {
    return group.find_first_not_of("0123456789") == std::string::npos;
  };
  return groups.size() > 1 && !groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0' &&
         std::ranges::all_of(groups, is_digits) &&
         std::all_of(groups.begin() + 1, groups.end(),
                     [](const std::string& group) { return group.size() == 3; });
}

/// The plain form under this decimal sign, if the text is a number under it.
std::optional<std::string> plain_form(const std::string& text, char decimal) {
  const std::size_t split_at = std::min(text.find(decimal), text.size());
  std::string whole = text.substr(0, split_at);
  for (const char* space : {"\u00a0", "\u202f", "\u2009", "'", "\u2019"})
    whole = replace_all(whole, space, " ");
  for (const char mark : {decimal == '.' ? ',' : '.', ' '}) {
    if (is_grouped(whole, mark)) std::erase(whole, mark);
  }
  if (whole.find('.') != std::string::npos) return std::nullopt;
  const std::string plain =
      split_at == text.size() ? whole : whole + '.' + text.substr(split_at + 1);
  return parse_number(plain) ? std::optional(plain) : std::nullopt;
}

}  // namespace

void make_numbers_plain(std::span<Node* const> cells, DecimalSign sign, bool point_is_usual) {
  for (const Node* cell : cells) {
    if (sign != DecimalSign::unknown) break;
    const bool fits_point = plain_form(cell->text, '.').has_value();
    if (fits_point != plain_form(cell->text, ',').has_value())
      sign = fits_point ? DecimalSign::point : DecimalSign::comma;
  }
  for (Node* cell : cells) {
    const std::optional<std::string> plain =
        plain_form(cell->text, sign == DecimalSign::comma ? ',' : '.');
    const std::optional<std::string> other =
        plain_form(cell->text, sign == DecimalSign::comma ? '.' : ',');
    const bool is_usual = point_is_usual && cell->text.find(',') == std::string::npos;
    if (sign == DecimalSign::unknown && plain != other && !is_usual) {
      cell->fail(in_quotes(cell->text) +
                 " may be a decimal or a thousands separator; say which sign "
                 "the file uses for decimals, or save it without thousands separators");
    }
    if (!plain && other)
      cell->fail(in_quotes(cell->text) + " has another decimal sign than the rest of the file");
    if (plain) cell->text = *plain;
  }
}

}  // namespace clrip
