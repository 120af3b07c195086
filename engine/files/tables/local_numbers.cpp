#include "engine/files/tables/local_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>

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
  const std::string text(trim(without_currency(shown)));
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

DecimalSign sign_shown_by(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return DecimalSign::unknown;
  const bool fits_point = plain_form(text, '.').has_value();
  if (fits_point == plain_form(text, ',').has_value()) return DecimalSign::unknown;
  return fits_point ? DecimalSign::point : DecimalSign::comma;
}

void LocalNumbers::observe(const std::string& text, bool is_small) {
  if (!knows_sign()) sign_ = sign_shown_by(text);
  // One more decimal makes 1.234 a number under its own sign only.
  if (!knows_sign() && is_small) sign_ = sign_shown_by(text + '0');
}

std::optional<double> LocalNumbers::value_of(const std::string& text) const {
  if (has_only_digits_and(text, '-')) return parse_number(text);
  const bool is_comma = sign_ == DecimalSign::comma;
  std::optional<std::string> plain = plain_form(text, is_comma ? ',' : '.');
  if (!plain) plain = plain_form(text, is_comma ? '.' : ',');
  return plain ? parse_number(*plain) : std::nullopt;
}

void LocalNumbers::make_plain(Node& cell) const {
  const char decimal = sign_ == DecimalSign::comma ? ',' : '.';
  if (has_only_digits_and(cell.text, knows_sign() || point_is_usual_ ? decimal : '-') &&
      std::ranges::count(cell.text, decimal) < 2) {
    std::ranges::replace(cell.text, decimal, '.');
    return;
  }
  const std::optional<std::string> plain = plain_form(cell.text, decimal);
  const std::optional<std::string> other = plain_form(cell.text, decimal == '.' ? ',' : '.');
  const bool is_usual = point_is_usual_ && cell.text.find(',') == std::string::npos;
  // Money seldom has three decimals, so "$115,800" is in doubt even beside decimal commas.
  const bool is_odd_money = !is_sign_given_ && without_currency(cell.text) != cell.text && plain &&
                            other && plain->find('.') != std::string::npos;
  if (plain != other && (is_odd_money || (!knows_sign() && !is_usual))) {
    cell.fail(fmt::format(
        "{} may be a decimal or have a thousands separator; save the file without those{}{}",
        in_quotes(cell.text), option_.empty() ? "" : ", or name its decimal sign with ", option_));
  }
  if (!plain && other) {
    cell.fail(fmt::format("{} does not go with this file's decimal {}", in_quotes(cell.text),
                          decimal == '.' ? "point" : "comma"));
  }
  if (plain) cell.text = *plain;
}

}  // namespace clrip
