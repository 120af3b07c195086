#include "engine/files/sites/degrees.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "engine/files/sites/coordinate_systems.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// No position is written at such length, and trying each way to split a text takes its square.
constexpr std::size_t longest_position = 150;

/// In lower case, with one spelling for each mark and for the decimal point.
std::string with_plain_marks(std::string_view written) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 14> marks = {{{"°", "d"},
                                                                                    {"º", "d"},
                                                                                    {"˚", "d"},
                                                                                    {"deg", "d"},
                                                                                    {"′", "'"},
                                                                                    {"’", "'"},
                                                                                    {"´", "'"},
                                                                                    {"″", "\""},
                                                                                    {"”", "\""},
                                                                                    {"“", "\""},
                                                                                    {"''", "\""},
                                                                                    {"\u2212", "-"},
                                                                                    {"\u00a0", " "},
                                                                                    {",", "."}}};
  std::string text = lowercase(trim(narrowed(written)));
  for (const auto& [mark, plain] : marks) text = replace_all(text, mark, plain);
  return text;
}

/// Degrees, minutes and seconds without a sign. Only the last of them may have decimals.
std::optional<double> sum_of_parts(std::string_view text) {
  double degrees = 0;
  double unit = 1;
  for (const char mark : {'d', '\'', '"'}) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
    const std::optional<double> part = parse_number(digits);
    if (!part || (unit > 1 && *part >= 60)) return std::nullopt;
    degrees += *part / unit;
    unit *= 60;
    text = trim(text.substr(digits.size()));
    if (text.starts_with(mark) || text.starts_with(':')) text = trim(text.substr(1));
    if (text.empty()) return degrees;
    if (*part != std::floor(*part)) break;
  }
  return std::nullopt;
}

/// Takes well-known text in lower case: POINT or a MULTIPOINT of one, perhaps with Z or M and their
/// numbers, or after PostGIS's "SRID=4326;".
std::optional<WrittenPosition> read_wkt_point(std::string text) {
  if (text.starts_with("srid=")) {
    const std::size_t end = text.find(';');
    const std::string system = "EPSG:" + text.substr(5, end - 5);
    if (kind_of_system(system) != SystemKind::degrees) return std::nullopt;
    text.erase(0, end + 1);
  }
  const std::size_t opening = text.find('(');
  if (opening == std::string::npos || !text.ends_with(')')) return std::nullopt;
  const std::string tag = replace_all(join(words_of(text.substr(0, opening)), ""), "multi", "");
  if (tag != "point" && tag != "pointz" && tag != "pointm" && tag != "pointzm") return std::nullopt;
  const std::vector<std::string> numbers =
      words_of(replace_all(replace_all(text.substr(opening), "(", " "), ")", " "));
  const auto is_number = [](const std::string& word) {
    return word == "nan" || parse_number(word);
  };
  if (numbers.size() < 2 || numbers.size() > 4 || !std::ranges::all_of(numbers, is_number))
    return std::nullopt;
  return WrittenPosition{.latitude = numbers[1], .longitude = numbers[0]};
}

}  // namespace

std::optional<double> parse_degrees(std::string_view written, Axis axis) {
  if (const std::optional<double> plain = parse_number(written)) return plain;
  const std::string whole = with_plain_marks(written);
  std::string_view text = whole;
  if (text.empty()) return std::nullopt;
  const std::string_view letters = axis == Axis::latitude ? "ns" : "ew";
  char sign = '+';
  if (letters.find(text.back()) != std::string_view::npos) {
    sign = text.back();
    text.remove_suffix(1);
  } else if (letters.find(text.front()) != std::string_view::npos || text.front() == '-' ||
             text.front() == '+') {
    sign = text.front();
    text.remove_prefix(1);
  }
  const std::optional<double> size = sum_of_parts(trim(text));
  return size && (sign == '-' || sign == letters[1]) ? -*size : size;
}

std::optional<WrittenPosition> split_position(std::string_view written, bool is_longitude_first) {
  if (written.size() > longest_position) return std::nullopt;
  const std::string plain = narrowed(written);
  std::string_view text = trim(plain);
  if (std::optional<WrittenPosition> point = read_wkt_point(lowercase(text))) return point;
  // People also write a POINT by hand, with a comma or with marks of degrees.
  if (lowercase(text).starts_with("point")) {
    text = trim(text.substr(std::string_view("point").size()));
    is_longitude_first = true;
  }
  if ((text.starts_with('(') && text.ends_with(')')) ||
      (text.starts_with('[') && text.ends_with(']')))
    text = text.substr(1, text.size() - 2);
  // A mark serves only if it divides the text in just one way that makes sense.
  for (const std::string_view mark : {";", "/", ", ", " ", ","}) {
    std::vector<WrittenPosition> readings;
    for (std::size_t at = text.find(mark); at != std::string_view::npos;
         at = text.find(mark, at + 1)) {
      WrittenPosition parts{std::string(trim(text.substr(0, at))),
                            std::string(trim(text.substr(at + mark.size())))};
      const auto fits = [&] {
        return parse_degrees(parts.latitude, Axis::latitude) &&
               parse_degrees(parts.longitude, Axis::longitude);
      };
      if (is_longitude_first) std::swap(parts.latitude, parts.longitude);
      if (!fits()) std::swap(parts.latitude, parts.longitude);
      if (fits() && (readings.empty() || readings.back().latitude != parts.latitude))
        readings.push_back(parts);
    }
    if (readings.size() == 1) return readings.front();
  }
  return std::nullopt;
}

}  // namespace clrip
