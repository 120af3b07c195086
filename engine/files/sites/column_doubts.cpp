#include "engine/files/sites/column_doubts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

void warn_of_rivals(const TitledTable& table, Reading& reading) {
  const std::vector<std::string>& titles = table.header().fields();
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    const std::string& key = table.columns()[i].key();
    const auto& [best, fit, rivals] = table.matches()[i];
    if (!table.columns()[i].is_number || best.empty() || fit == TitleFit::given) continue;
    std::string doubt;
    if (best.size() > 1) {
      doubt = fmt::format("both {} and {} could be {}, so neither was read",
                          in_quotes(titles[best[0]]), in_quotes(titles[best[1]]), key);
    } else if (!rivals.empty()) {
      doubt = fmt::format("took {} as {}, and not {}", in_quotes(titles[best[0]]), key,
                          in_quotes(titles[rivals[0]]));
    } else if (fit > TitleFit::vague) {
      doubt = fmt::format("took {} as {}, though it may be something else",
                          in_quotes(titles[best[0]]), key);
    } else {
      continue;
    }
    reading.warnings.push_back(table.header().where().describe(
        fmt::format("{}. --column {}=TITLE settles it.", doubt, key)));
  }
}

/// A capacity is the one figure that can be dropped with no error to show it. Its title may be in
/// any language, so every skipped column of numbers is suspect, unless it is plainly something
/// else.
void warn_of_skipped(const TitledTable& table, Role role, std::span<const SkippedColumn> skipped,
                     const TableOptions& options, Reading& reading) {
  static const std::vector<std::string> harmless = {
      "id",   "fid",  "no",   "nr",       "number",     "code", "zip", "postcode", "phone",
      "year", "date", "cost", "property", "population", "x",    "y",   "lat",      "lon"};
  static const std::vector<std::string> statuses = {"status", "active",  "existing",
                                                    "closed", "include", "exclude"};
  const auto capacity = std::ranges::find(table.columns(), "capacity", &WantedColumn::key);
  const bool may_lack_capacity =
      capacity != table.columns().end() && !options.titles.contains("capacity") &&
      table.matches()[static_cast<std::size_t>(capacity - table.columns().begin())].best.empty();
  std::vector<std::string> suspects;
  for (const auto& [position, holds_numbers] : skipped) {
    const std::string& title = table.header().fields()[position];
    if (has_phrase(title, statuses)) {
      reading.warnings.push_back(table.header().where().describe(fmt::format(
          "skipped {}, so every row counts.{}", in_quotes(title),
          role == Role::depot ? " The model's force_open and force_closed decide about a depot."
                              : "")));
    } else if (may_lack_capacity && ((holds_numbers && !has_phrase(title, harmless)) ||
                                     has_phrase(title, capacity->phrases))) {
      suspects.push_back(in_quotes(title));
    }
  }
  if (suspects.empty()) return;
  constexpr std::size_t most_named = 4;
  reading.warnings.push_back(table.header().where().describe(
      fmt::format("skipped {}, and the depots have no capacity. Say --column capacity=TITLE if a "
                  "column is that, or else --column capacity=none.",
                  listed(first_few(suspects, most_named)))));
}

void warn_of_periods(const TitledTable& table, Reading& reading) {
  static const std::vector<std::vector<std::string>> periods = {
      {"day", "daily"},
      {"week", "weekly", "wk"},
      {"month", "monthly"},
      {"quarter", "quarterly"},
      {"year", "yearly", "annual", "annum", "yr"}};
  for (const char* key : {"opening_cost", "capacity", "demand"}) {
    const std::optional<std::size_t> at = table.position_of(key);
    if (!at) continue;
    const std::string& title = table.header().fields()[*at];
    const auto period =
        std::ranges::find_if(periods, [&](const auto& words) { return has_phrase(title, words); });
    if (period == periods.end()) continue;
    if (!reading.period) reading.period = {period->front(), title};
    if (reading.period->name == period->front()) continue;
    reading.warnings.push_back(table.header().where().describe(
        fmt::format("{} is for a {}, but {} for a {}. Demands, capacities and costs must all be "
                    "for one period.",
                    in_quotes(title), period->front(), in_quotes(reading.period->title),
                    reading.period->name)));
  }
}

}  // namespace

void warn_of_columns(const TitledTable& table, Role role, std::span<const SkippedColumn> skipped,
                     const TableOptions& options, Reading& reading) {
  warn_of_rivals(table, reading);
  warn_of_skipped(table, role, skipped, options, reading);
  warn_of_periods(table, reading);
}

}  // namespace clrip
