#include "engine/support/time_limit.hpp"

#include "engine/support/text.hpp"

namespace clrip {

std::optional<TimeLimit> TimeLimit::parse(std::string_view text) {
  if (text == "none") return TimeLimit();
  std::vector<std::string> words =
      split(lowercase(replace_all(std::string(trim(text)), "\u00a0", " ")), ' ');
  std::erase_if(words, [](const std::string& word) {
    return word.empty() || word == "s" || word == "seconds";
  });
  const std::optional<double> seconds = words.empty() ? std::nullopt : parse_number(words.front());
  if (!seconds) return std::nullopt;
  const std::string kind = join(std::span(words).subspan(1), " ");
  const TimeLimit limit{*seconds, kind.starts_with("cpu"), kind.ends_with("per retailer")};
  const bool is_known =
      kind.empty() || kind == "cpu" || kind == "per retailer" || kind == "cpu per retailer";
  return is_known ? std::optional(limit) : std::nullopt;
}

std::string TimeLimit::text() const {
  return format_number(seconds) + (is_cpu_time ? " cpu" : "") +
         (is_per_retailer ? " per retailer" : "");
}

}  // namespace clrip
