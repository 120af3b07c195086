#include "engine/files/benchmarks/word_lines.hpp"

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {

Node WordLine::word(std::size_t index, const std::string& what) const {
  if (index >= words.size()) where.fail(what + " is missing");
  return {.kind = Node::Kind::scalar, .key = what, .text = words[index], .where = where};
}

std::optional<WordLine> WordLines::next() {
  while (!rest_.empty()) {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++line_;
    if (line.size() > max_value_bytes) where().fail("the line is longer than the limit of 4 MB");
    if (line.empty()) continue;
    std::vector<std::string> words = colons_ == Colons::as_spaces
                                         ? words_of(replace_all(std::string(line), ":", " "))
                                         : words_of(line);
    if (!words.empty())
      return WordLine{std::move(words), where(), line.find(':') != std::string_view::npos};
  }
  return std::nullopt;
}

}  // namespace clrip
