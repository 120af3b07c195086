#include "engine/files/documents/yaml_limits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/detail/limits.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

/// Counts sites without parsing, by counting a key that each site has once, such as " demand:".
std::size_t count_sites(std::string_view text, std::string_view key, std::size_t most,
                        const char* sites, const Location& source) {
  std::size_t count = 0;
  std::size_t line = 1;
  for (std::size_t start = 0, end = 0; start < text.size() && line <= max_values;
       start = end + 1, ++line) {
    end = std::min(text.find('\n', start), text.size());
    std::string_view content = text.substr(start, end - start);
    content = content.substr(0, content.find('#'));
    for (std::size_t at = content.find(key); at != std::string_view::npos;
         at = content.find(key, at + 1)) {
      if (++count > most)
        source.at_line(line).fail(fmt::format("{}: past the limit of {}", sites, most));
    }
  }
  return count;
}

}  // namespace

void check_yaml_size(std::string_view text, const Location& source, std::size_t most_values) {
  std::size_t line = 1;
  std::size_t values = 0;
  std::size_t depth = 0;
  std::size_t value_start = 0;
  bool is_quoted = false;
  bool is_comment = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (i - value_start > max_value_bytes) source.at_line(line).fail(too_long_message);
    if (c == '\n') {
      is_quoted = is_comment = false;
      ++line;
    } else if (is_quoted || is_comment) {
      if (c == '"' && text[i - 1] != '\\') is_quoted = false;
      continue;
    }
    is_quoted = c == '"';
    is_comment = c == '#' && (i == 0 || text[i - 1] == ' ' || text[i - 1] == '\n');
    if (is_comment || c == ',' || (c == ' ' && i > 0 && (text[i - 1] == ':' || text[i - 1] == '-')))
      value_start = i;
    if (c == '[' || c == '{') ++depth;
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if (c == '\n' || c == ',' || c == '[' || c == '{') ++values;
    if (values > most_values) {
      source.at_line(line).fail(
          fmt::format("past the limit of {} values and lines in a file", most_values));
    }
    // Text may hold brackets that close nothing, so the parser draws the exact line.
    if (depth > 16 * max_depth)
      source.at_line(line).fail(
          fmt::format("nested deeper than the limit of {} levels", max_depth));
  }
}

std::size_t check_instance_size(std::string_view text, const Location& source) {
  count_sites(text, " demand:", max_retailers, "retailers", source);
  count_sites(text, " opening_cost:", max_depots, "depots", source);
  return max_values +
         max_products * count_sites(text, " demand: {", max_retailers, "retailers", source);
}

}  // namespace clrip
