#include "engine/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>

namespace clrip {
namespace {

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

std::optional<double> parse_plain_number(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value + 0.0;  // Turns -0 into 0, so that equal values have equal text.
}

/// The bytes in the text's first character, or 0 if they are not valid UTF-8.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return 1;
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  unsigned code = lead & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(byte) & 0xc0U) != 0x80) return 0;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
  }
  // A character has only its shortest form, and UTF-16's surrogates have none.
  const unsigned least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return code >= least && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

}  // namespace

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\n", "\r", "\u00a0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string joined;
  for (const std::string& part : parts) {
    if (&part != parts.data()) joined += separator;
    joined += part;
  }
  return joined;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t start = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, start)) {
    result.append(text, start, at - start).append(to);
    start = at + from.size();
  }
  if (start == 0) return text;
  return result.append(text, start);
}

std::string narrowed(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    // U+FF01 to U+FF5E stand for '!' to '~'. In UTF-8 they are EF BC 81 to EF BD 9E.
    const std::string_view rest = text.substr(i);
    const bool is_wide = rest.size() > 2 && rest >= "\uff01" && rest.substr(0, 3) <= "\uff5e";
    if (is_wide) {
      result += static_cast<char>(' ' + (rest[1] & 1) * 64 + (rest[2] & 63));
    } else {
      result += rest.starts_with("\u3000") ? ' ' : rest.front();
    }
    if (is_wide || rest.starts_with("\u3000")) i += 2;
  }
  return result;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string as_utf8(std::string_view bytes) {
  std::string text;
  for (std::size_t i = 0; i < bytes.size();) {
    const std::size_t length = character_length(bytes.substr(i));
    if (length == 0) text += fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes[i]));
    text += bytes.substr(i, length);
    i += std::max<std::size_t>(length, 1);
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char c : as_utf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == '\n') {
      shown += "\\n";
    } else if (byte < 0x20 || byte == 0x7f) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += c;
    }
  }
  return shown;
}

std::string shortened_text(std::string_view text, std::size_t bytes) {
  std::size_t end = 0;
  while (end < std::min(text.size(), bytes))
    end += std::max<std::size_t>(character_length(text.substr(end)), 1);
  return std::string(text.substr(0, end)) + (end < text.size() ? "..." : "");
}

std::string in_quotes(std::string_view text) {
  return '\'' + printable(shortened_text(text, 80)) + '\'';
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0U);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string suggestion(std::string_view unknown, std::span<const std::string> known) {
  const std::string typed = lowercase(unknown.substr(0, 80));
  const std::string* nearest = nullptr;
  std::size_t least = std::max<std::size_t>(2, typed.size() / 3) + 1;
  for (const std::string& word : known) {
    std::size_t distance = edit_distance(typed, word);
    if (typed.size() >= 3 && word.find(typed) != std::string::npos) {
      distance = std::min<std::size_t>(distance, 2);
    }
    if (distance < least) {
      least = distance;
      nearest = &word;
    }
  }
  if (nearest != nullptr) return fmt::format("; did you mean {}?", in_quotes(*nearest));
  return known.empty() ? "" : "; expected one of: " + printable(join(known, ", "));
}

std::optional<double> parse_number(std::string_view text) {
  if (const std::optional<double> value = parse_plain_number(text)) return value;
  const std::string typed = replace_all(std::string(trim(text)), "\u2212", "-");
  std::string digits;
  for (std::size_t i = 0; i < typed.size(); ++i) {
    const bool digit_follows = i + 1 < typed.size() && is_digit(typed[i + 1]);
    const bool grouping = typed[i] == '_' && i > 0 && is_digit(typed[i - 1]) && digit_follows;
    const bool leading_plus = typed[i] == '+' && i == 0 && !typed.starts_with("+-");
    if (!grouping && !leading_plus) digits += typed[i];
  }
  return parse_plain_number(digits);
}

std::string format_number(double value) {
  const std::string text = fmt::format("{}", value);
  return text.find('.') == std::string::npos ? replace_all(text, "e", ".0e") : text;
}

std::vector<std::string> first_few(std::vector<std::string> items, std::size_t most) {
  if (items.size() <= most + 1) return items;
  items[most] = fmt::format("{} more", items.size() - most);
  items.resize(most + 1);
  return items;
}

std::string listed(std::span<const std::string> items) {
  if (items.size() < 2) return join(items, "");
  return join(items.first(items.size() - 1), ", ") + " and " + items.back();
}

std::vector<std::string> words_of(std::string_view text) {
  std::string plain = replace_all(std::string(text), "\u00a0", " ");
  std::ranges::replace_if(
      plain, [](char c) { return c >= '\t' && c <= '\r'; }, ' ');
  std::vector<std::string> words = split(plain, ' ');
  std::erase(words, "");
  return words;
}

std::string shell_command(const std::vector<std::string>& words) {
  std::vector<std::string> quoted;
  for (const std::string& word : words) {
    const bool is_plain = !word.empty() && std::ranges::all_of(word, [](unsigned char c) {
      return (c < 128 && std::isalnum(c) != 0) ||
             std::string_view("_-+=./:,").find(static_cast<char>(c)) != std::string_view::npos;
    });
    quoted.push_back(is_plain ? word : '\'' + replace_all(word, "'", "'\\''") + '\'');
  }
  return join(quoted, " ");
}

}  // namespace clrip
