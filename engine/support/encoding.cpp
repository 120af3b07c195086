#include "engine/support/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

using namespace std::string_view_literals;

constexpr const char* western = "windows-1252";
constexpr const char* korean = "cp949";

struct Decoded {
  std::string text;  ///< Up to the first byte that does not fit.
  bool is_whole = false;
};

Decoded convert(std::string_view bytes, const char* encoding) {
  Decoded decoded;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return decoded;
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to it.
  std::size_t in_left = bytes.size();
  std::array<char, 1U << 14U> block{};
  for (bool has_more = true; has_more;) {
    char* out = block.data();
    std::size_t out_left = block.size();
    errno = 0;
    // The last call, without input, flushes a letter that might have taken an accent.
    const bool is_last = in_left == 0;
    iconv(converter, is_last ? nullptr : &in, &in_left, &out, &out_left);
    has_more = !is_last && (errno == E2BIG || in_left == 0);
    decoded.text.append(block.data(), out);
  }
  iconv_close(converter);
  decoded.is_whole = in_left == 0;
  return decoded;
}

bool is_high(char c) {
  return static_cast<unsigned char>(c) >= 0x80;
}

unsigned byte_at(std::string_view bytes, std::size_t i) {
  return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0;
}

/// The Unicode encoding that the bytes announce, or null. A byte-order mark settles it. Without
/// one, UTF-16 shows itself by a zero in every other byte of digits and separators.
const char* marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.starts_with("\xef\xbb\xbf")) return "UTF-8";
  const std::string_view start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == 0 ? 1U : 0U;
  if (zeros[1] > start.size() / 8 + 2 * zeros[0]) return "UTF-16LE";
  return zeros[0] > start.size() / 8 + 2 * zeros[1] ? "UTF-16BE" : nullptr;
}

/// Whether the bytes read plausibly as Windows-1252. Every byte above ASCII must be a letter or a
/// common sign. Three in a row suggest another script, and a pair that is valid UTF-8 suggests a
/// damaged UTF-8 file, so either rules it out.
bool looks_western(std::string_view bytes) {
  constexpr std::string_view signs =
      "\x80\x85\x91\x92\x93\x94\x96\x97\xa0\xa7\xaa\xab\xae\xb0\xb2\xb4\xba\xbb";
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const unsigned byte = byte_at(bytes, i);
    if (byte < 0x80) continue;
    const unsigned next = byte_at(bytes, i + 1);
    const bool is_pound = byte == 0xa3 && next < 'A';
    if (byte < 0xc0 && !is_pound && signs.find(bytes[i]) == std::string_view::npos) return false;
    if (next >= 0x80 &&
        (byte_at(bytes, i + 2) >= 0x80 || (byte >= 0xc2 && byte < 0xe0 && next < 0xc0)))
      return false;
  }
  return true;
}

/// Whether a Hangul syllable, counted from U+AC00, has no doubled first consonant, rare vowel or
/// rare last consonant. Nearly all syllables of Korean names pass, but under half of those that
/// text in another script decodes to. Unicode numbers a syllable as (first * 21 + vowel) * 28 +
/// last.
bool is_plain_syllable(unsigned syllable) {
  const auto is_in = [](unsigned letter, std::initializer_list<unsigned> letters) {
    return std::ranges::count(letters, letter) > 0;
  };
  return !is_in(syllable / 588, {1, 4, 8, 10, 13}) && !is_in(syllable / 28 % 21, {3, 10, 15}) &&
         is_in(syllable % 28, {0, 1, 4, 8, 16, 17, 21});
}

/// Whether the bytes read plausibly as CP949. Everything above ASCII must be a sign or an everyday
/// Hangul syllable. There must be at least four syllables, and nine in ten must be plain.
bool looks_korean(std::string_view bytes) {
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const unsigned row = byte_at(bytes, i);
    if (row < 0x80) continue;
    if (byte_at(bytes, ++i) < 0xa1 || row < 0xa1 || (row > 0xa3 && row < 0xb0) || row > 0xc8)
      return false;
  }
  const std::string text = convert(bytes, korean).text;
  std::size_t syllables = 0;
  std::size_t plain = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (byte_at(text, i) < 0xea || byte_at(text, i) > 0xed) continue;
    const unsigned code = (byte_at(text, i) & 0xfU) << 12U | (byte_at(text, i + 1) & 0x3fU) << 6U |
                          (byte_at(text, i + 2) & 0x3fU);
    ++syllables;
    plain += is_plain_syllable(code - 0xac00) ? 1U : 0U;
  }
  return syllables >= 4 && 10 * plain >= 9 * syllables;
}

/// Turns "\r\n", "\r\r\n" and "\r" into "\n".
void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    const bool is_return = text[i] == '\r';
    if (is_return && (text[i + 1] == '\n' || (text[i + 1] == '\r' && text[i + 2] == '\n')))
      continue;
    text[kept++] = is_return ? '\n' : text[i];
  }
  text.resize(kept);
}

Location last_line_of(std::string text, const Location& source) {
  unify_line_ends(text);
  return source.at_line(1 + static_cast<std::size_t>(std::ranges::count(text, '\n')));
}

/// Throws InputError for the first field that is not UTF-8, and shows how that field reads in each
/// likely encoding, so that the user can choose. `valid` counts the good bytes before it.
[[noreturn]] void ask_for_encoding(std::string_view bytes, std::size_t valid,
                                   const Location& source, std::string_view option) {
  const std::size_t start = bytes.substr(0, valid).find_last_of("\r\n,;\t") + 1;
  const std::string_view word = bytes.substr(start, bytes.find_first_of("\r\n,;\t", valid) - start);
  std::vector<std::string> readings;
  for (const char* encoding : {western, korean}) {
    const Decoded reading = convert(word, encoding);
    if (reading.is_whole)
      readings.push_back(fmt::format("{} in {}", in_quotes(reading.text), encoding));
  }
  last_line_of(std::string(bytes.substr(0, valid)), source)
      .fail(fmt::format("not UTF-8, and the encoding is not clear{}; save the file as UTF-8{}{}",
                        readings.empty() ? "" : " (this is " + join(readings, ", and ") + ')',
                        option.empty() ? "" : ", or name its encoding with ", option));
}

std::string to_utf8(std::string bytes, const Location& source, const CodePage& code_page) {
  const char* encoding = marked_encoding(bytes);
  if (encoding == nullptr) {
    if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
      last_line_of(bytes.substr(0, zero), source).fail("a zero byte: this is not a text file");
    }
    if (std::ranges::none_of(bytes, is_high)) return bytes;
    Decoded unicode = convert(bytes, "UTF-8");
    if (unicode.is_whole) return std::move(unicode.text);
    if (!code_page.name.empty()) {
      encoding = code_page.name.c_str();
    } else if (looks_korean(bytes)) {
      encoding = korean;
    } else if (looks_western(bytes) && !convert(bytes, korean).is_whole) {
      encoding = western;
    } else {
      ask_for_encoding(bytes, unicode.text.size(), source, code_page.option);
    }
  }
  Decoded decoded = convert(bytes, encoding);
  const std::size_t zero = decoded.text.find('\0');
  if (decoded.is_whole && zero == std::string::npos) return std::move(decoded.text);
  last_line_of(decoded.text.substr(0, zero), source)
      .fail(fmt::format("not {} text, or the file is cut short", encoding));
}

}  // namespace

bool is_known_encoding(const std::string& name) {
  // A slash would start one of iconv's options, such as dropping what does not fit.
  return !name.empty() && name.find('/') == std::string::npos && convert("", name.c_str()).is_whole;
}

std::string decode_text(std::string bytes, const Location& source, const CodePage& code_page) {
  if (bytes.starts_with("PK\x03\x04")) source.fail("a workbook or an archive, not text");
  if (bytes.starts_with("\xd0\xcf\x11\xe0"))
    source.fail("an old .xls workbook, or one with a password; save it as plain .xlsx or as CSV");
  std::string text = to_utf8(std::move(bytes), source, code_page);
  unify_line_ends(text);
  if (text.ends_with('\x1a')) text.pop_back();  // The end-of-file mark of DOS tools.
  return replace_all(std::move(text), "\ufeff", "");
}

}  // namespace clrip
