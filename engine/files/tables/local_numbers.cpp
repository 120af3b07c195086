#include "engine/files/tables/local_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

bool has_only_digits_and(std::string_view text, char mark) {
  return std::ranges::all_of(text, [&](char c) { return (c >= '0' && c <= '9') || c == mark; });
}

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

std::string_view without_currency(std::string_view shown) {
  for (const std::string_view currency : {"$", "€", "£", "¥", "₩", "￦"}) {
    if (shown.starts_with(currency)) shown.remove_prefix(currency.size());
    if (shown.ends_with(currency)) shown.remove_suffix(currency.size());
  }
  return shown;
}

/// The plain form under this decimal sign, if the text is a number under it.
std::optional<std::string> plain_form(std::string_view shown, char decimal) {
  const std::string text(trim(without_currency(trim(narrowed(shown)))));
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

/// The decimal sign under which alone the text is a number, if there is one.
DecimalSign sign_shown_by(std::string_view text) {
  if (has_only_digits_and(text, '-')) return DecimalSign::unknown;
  const bool fits_point = plain_form(text, '.').has_value();
  if (fits_point == plain_form(text, ',').has_value()) return DecimalSign::unknown;
  return fits_point ? DecimalSign::point : DecimalSign::comma;
}

}  // namespace

void refuse_if_broken(const SheetCell& cell, const Node& node) {
  if (cell.kind == CellKind::error) node.fail("the cell holds the error " + in_quotes(cell.text));
  if (cell.kind == CellKind::uncalculated) {
    node.fail(in_quotes(cell.text) +
              " is a formula that was never calculated, so it has no saved value; open the "
              "workbook in a spreadsheet, recalculate it and save it");
  }
}

void LocalNumbers::observe(const SheetCell& cell, bool is_small) {
  if (cell.kind == CellKind::number && cell.text.find('.') != std::string::npos)
    has_true_decimals_ = true;
  if (cell.kind != CellKind::text) return;
  if (!knows_sign()) sign_ = sign_shown_by(cell.text);
  // One more decimal makes 1.234 a number under its own sign only.
  if (!knows_sign() && is_small) sign_ = sign_shown_by(cell.text + '0');
}

void LocalNumbers::look_further(const Sheet& sheet) {
  if (knows_sign() || sheet.is_csv()) return;
  std::set<DecimalSign> shown;
  for (RowCursor cursor(sheet); cursor.next();) {
    for (const SheetCell& cell : cursor.row().cells) {
      if (cell.kind == CellKind::text) shown.insert(sign_shown_by(cell.text));
    }
  }
  if (shown.contains(DecimalSign::comma) && !shown.contains(DecimalSign::point)) {
    sign_ = DecimalSign::comma;
    return;
  }
  is_sign_guessed_ = true;
  if (has_true_decimals_) sign_ = DecimalSign::point;
}

std::optional<double> LocalNumbers::value_of(const SheetCell& cell) const {
  const std::string& text = cell.text;
  if (cell.kind != CellKind::text && cell.kind != CellKind::number) return std::nullopt;
  if (cell.kind == CellKind::number || has_only_digits_and(text, '-')) return parse_number(text);
  const bool is_comma = sign_ == DecimalSign::comma;
  std::optional<std::string> plain = plain_form(text, is_comma ? ',' : '.');
  if (!plain) plain = plain_form(text, is_comma ? '.' : ',');
  return plain ? parse_number(*plain) : std::nullopt;
}

bool LocalNumbers::guesses_at(const SheetCell& cell) const {
  if (!is_sign_guessed_ || cell.kind != CellKind::text) return false;
  const std::optional<std::string> other = plain_form(cell.text, ',');
  return other && other != plain_form(cell.text, '.');
}

void LocalNumbers::read(const SheetCell& cell, Node& node) const {
  refuse_if_broken(cell, node);
  if (cell.kind == CellKind::date || cell.kind == CellKind::time) {
    node.fail(
        fmt::format("the cell is the {} {}, and no number; format it as a number and type it again",
                    cell.kind == CellKind::date ? "date" : "time", cell.text));
  }
  node.text = cell.text;
  if (cell.kind == CellKind::text) make_plain(node);
}

void LocalNumbers::make_plain(Node& node) const {
  const char decimal = sign_ == DecimalSign::comma ? ',' : '.';
  if (has_only_digits_and(node.text, knows_sign() || point_is_usual_ ? decimal : '-') &&
      std::ranges::count(node.text, decimal) < 2) {
    std::ranges::replace(node.text, decimal, '.');
    return;
  }
  const std::optional<std::string> plain = plain_form(node.text, decimal);
  const std::optional<std::string> other = plain_form(node.text, decimal == '.' ? ',' : '.');
  const bool is_usual = point_is_usual_ && node.text.find(',') == std::string::npos;
  // Money seldom has three decimals, so "$115,800" is in doubt even beside decimal commas.
  const bool is_odd_money = !is_sign_given_ && without_currency(node.text) != node.text && plain &&
                            other && plain->find('.') != std::string::npos;
  if (plain != other && (is_odd_money || (!knows_sign() && !is_usual))) {
    node.fail(fmt::format(
        "{} may be a decimal or have a thousands separator; save the file without those{}{}",
        in_quotes(node.text), option_.empty() ? "" : ", or name its decimal sign with ", option_));
  }
  if (!plain && other) {
    node.fail(fmt::format("{} does not go with this file's decimal {}", in_quotes(node.text),
                          decimal == '.' ? "point" : "comma"));
  }
  if (plain) node.text = *plain;
}

}  // namespace clrip
