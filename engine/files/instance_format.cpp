#include "engine/files/instance_format.hpp"

#include <algorithm>
#include <array>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Every format shows what it is within so many bytes.
constexpr std::size_t head_bytes = 4096;

/// The words of each line at the start of the text that has any.
std::vector<std::vector<std::string>> first_lines(std::string_view text) {
  std::vector<std::vector<std::string>> lines;
  for (const std::string& line : split(text.substr(0, head_bytes), '\n')) {
    if (std::vector<std::string> words = words_of(line); !words.empty())
      lines.push_back(std::move(words));
  }
  return lines;
}

bool are_numbers(const std::vector<std::string>& words) {
  return std::ranges::all_of(
      words, [](const std::string& word) { return parse_number(word).has_value(); });
}

bool mentions(std::string_view text, std::string_view word) {
  return text.find(word) != std::string_view::npos;
}

}  // namespace

InstanceFormat format_of(std::string_view text, const std::filesystem::path& file) {
  using Format = InstanceFormat;
  const std::vector<std::vector<std::string>> lines = first_lines(text);
  if (lines.size() > 1 && are_numbers(lines[0]) && are_numbers(lines[1])) {
    if (lines[0].size() == 4 && lines[1].size() == 2) return Format::cordeau;
    return lines[0].size() == 5 && lines[1].size() == 3 ? Format::akca : Format::prodhon;
  }
  if (std::ranges::any_of(lines,
                          [](const auto& words) { return words[0].starts_with("DIMENSION"); }))
    return Format::vrplib;
  if (mentions(text.substr(0, head_bytes), "CUST NO.")) return Format::solomon;
  const std::string extension = lowercase(file.extension().string());
  if (extension == ".json" || extension == ".geojson" ||
      (trim(text).starts_with('{') &&
       (mentions(text, "\"customers\"") || mentions(text, "\"FeatureCollection\""))))
    return Format::json;
  if (extension == ".dat") return Format::prodhon;
  if (extension == ".vrp") return Format::vrplib;
  // The sites may come from the command line, so any one key makes it clrip's own.
  constexpr std::array keys = {"name",   "model",     "csv",     "sites",
                               "depots", "retailers", "demands", "distances"};
  const bool has_key = std::ranges::any_of(keys, [&](const std::string& key) {
    return std::ranges::any_of(std::array{":", " :", "\"", "'"},
                               [&](const char* end) { return mentions(text, key + end); });
  });
  return has_key || extension == ".yaml" || extension == ".yml" ? Format::yaml : Format::unknown;
}

}  // namespace clrip
