#include "engine/files/tables/workbook_texts.hpp"

#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

/// Each needs a cell that refers to it, and more of those do not fit in a workbook that we unpack.
constexpr std::size_t most_shared_strings = 4'000'000;

/// In UTF-8. The code is below 0x10000.
std::string character_of(unsigned code) {
  const auto byte = [&](unsigned lead, unsigned shift) {
    return static_cast<char>(lead | (code >> shift & 0x3fU));
  };
  if (code == '\r') return "";  // Excel writes it before a line feed.
  if (code < 0x80) return {static_cast<char>(code)};
  if (code < 0x800) return {byte(0xc0, 6), byte(0x80, 0)};
  if (code >= 0xd800 && code < 0xe000) return "\ufffd";
  return {byte(0xe0, 12), byte(0x80, 6), byte(0x80, 0)};
}

}  // namespace

void CellText::start(std::string_view name) {
  if (name == "rPh") is_guide_ = true;
  is_content_ = !is_guide_ && (name == "t" || name == "v");
}

void CellText::end(std::string_view name) {
  if (name == "rPh") is_guide_ = false;
  is_content_ = false;
}

void CellText::add(std::string_view piece) {
  if (is_content_) text_ += piece;
  if (text_.size() > max_value_bytes) source_.fail(too_long_message);
}

std::string CellText::take() {
  constexpr std::size_t escape_length = std::string_view("_x000B_").size();
  if (text_.find("_x") == std::string::npos) return std::exchange(text_, "");
  std::string result;
  for (std::string_view rest = text_; !rest.empty();) {
    unsigned code = 0;
    const bool is_escape = rest.size() >= escape_length && rest.starts_with("_x") &&
                           rest[6] == '_' &&
                           std::from_chars(&rest[2], &rest[6], code, 16).ptr == &rest[6];
    result += is_escape ? character_of(code) : std::string(1, rest.front());
    rest.remove_prefix(is_escape ? escape_length : 1);
  }
  text_.clear();
  return result;
}

SharedStrings::SharedStrings(ZippedXml& archive, const std::string& member,
                             const Location& source) {
  if (!archive.has(member)) return;
  CellText text(source);
  const auto end = [&](std::string_view name) {
    text.end(name);
    if (name != "si") return;
    if (size() == most_shared_strings)
      source.fail(fmt::format("past the limit of {} texts in a workbook", most_shared_strings));
    texts_ += text.take();
    starts_.push_back(static_cast<std::uint32_t>(texts_.size()));
  };
  archive.read(member, {[&](std::string_view name, const XmlAttributes& /*attributes*/) {
                          text.start(name);
                        },
                        end, [&](std::string_view piece) { text.add(piece); }});
}

}  // namespace clrip
