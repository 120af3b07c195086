#include "engine/files/tables/number_formats.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <map>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Look = NumberFormats::Look;

/// Excel allows about a fifteenth as many styles.
constexpr std::size_t most_styles = 1'000'000;
/// The year 9999 ends here, and a spreadsheet shows no later date.
constexpr double most_days = 2'958'465;

/// The formats from 27 to 36 and from 50 to 58 are East Asian.
Look look_of_built_in(double id) {
  const auto is_from = [&](double first, double last) { return id >= first && id <= last; };
  if (id == 45 || id == 47) return Look::minutes;
  if (is_from(18, 21) || is_from(32, 33) || id == 46) return Look::hours;
  return is_from(14, 22) || is_from(27, 36) || is_from(50, 58) ? Look::date : Look::number;
}

/// The part of a format that positive numbers use, without its literal text, colours and locale.
std::string symbols_of(const std::string& code) {
  std::string symbols;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      const std::string inside = code.substr(i + 1, end - i - 1);
      if (code[i] == '[' && inside.find_first_not_of("hms") == std::string::npos) symbols += inside;
      i = end;
    } else {
      symbols += code[i];
    }
  }
  return symbols;
}

Look look_of_code(const std::string& code) {
  const std::string symbols = symbols_of(lowercase(code));
  const auto has_any = [&](const char* letters) {
    return symbols.find_first_of(letters) != std::string::npos;
  };
  // Only the decimals of seconds have digits in a time, and those follow the letters.
  if (symbols.find_first_of("0#?") < symbols.find_first_of("ydhms") ||
      symbols.starts_with("general") || symbols.starts_with("standard"))
    return Look::number;
  if (has_any("yd")) return Look::date;
  if (has_any("h")) return Look::hours;
  if (has_any("s")) return Look::minutes;
  return has_any("m") ? Look::date : Look::number;
}

std::string time_text(double days, Look look) {
  constexpr long long ticks_a_second = 100'000;
  const long long ticks = std::llround(std::abs(days) * 86'400 * ticks_a_second);
  const long long minutes = ticks / (60 * ticks_a_second);
  const double seconds = static_cast<double>(ticks % (60 * ticks_a_second)) / ticks_a_second;
  return fmt::format("{}{}:{}{}", days < 0 ? "-" : "",
                     look == Look::hours ? fmt::format("{}:{:02}", minutes / 60, minutes % 60)
                                         : std::to_string(minutes),
                     seconds < 10 ? "0" : "", fmt::format("{:.7g}", seconds));
}

}  // namespace

NumberFormats::NumberFormats(ZippedXml& archive, const std::string& member, bool counts_from_1904)
    : counts_from_1904_(counts_from_1904) {
  if (!archive.has(member)) return;
  std::map<double, Look> own_formats;
  std::string list;
  const auto start = [&](std::string_view name, const XmlAttributes& attributes) {
    if (name == "numFmts" || name == "cellXfs") list = name;
    if (looks_.size() + own_formats.size() >= most_styles) return;
    const double id = parse_number(attributes["numFmtId"]).value_or(0);
    if (list == "numFmts" && name == "numFmt")
      own_formats[id] = look_of_code(std::string(attributes["formatCode"]));
    if (list == "cellXfs" && name == "xf")
      looks_.push_back(own_formats.contains(id) ? own_formats.at(id) : look_of_built_in(id));
  };
  archive.read(member, {start, [&](std::string_view name) {
                          if (name == list) list.clear();
                        }});
}

SheetCell NumberFormats::cell_of(double number, std::size_t style) const {
  namespace calendar = std::chrono;
  const Look look = style < looks_.size() ? looks_[style] : Look::number;
  if (look == Look::number || std::abs(number) > most_days)
    return {.text = format_number(number), .kind = CellKind::number};
  if (look != Look::date) return {.text = time_text(number, look), .kind = CellKind::time};
  // Day 60 of the usual count is 29 February 1900, which never was.
  const calendar::sys_days zero = counts_from_1904_
                                      ? calendar::year(1904) / 1 / 1
                                      : calendar::year(1899) / 12 / (number < 60 ? 31 : 30);
  const calendar::year_month_day date = zero + calendar::days(static_cast<int>(std::floor(number)));
  return {
      .text = fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                          static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day())),
      .kind = CellKind::date};
}

}  // namespace clrip
