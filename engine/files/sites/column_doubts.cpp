#include "engine/files/sites/column_doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

void warn_of_rivals(const TitledTable& table, Reading& reading) {
  const std::vector<std::string>& titles = table.titles();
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

/// What other routing tools would make of a column with this title, or null.
const char* find_unmodelled(const std::string& title) {
  static const std::vector<std::pair<const char*, std::vector<std::string>>> rules = {
      {"time windows",
       {"window",   "tw",        "earliest",     "latest time",  "latest arrival", "ready time",
        "due time", "due date",  "deadline",     "start time",   "end time",       "time from",
        "time to",  "open time", "opening time", "opening hour", "close time",     "closing time",
        "opens",    "closes",    "delivery time"}},
      {"service times that differ by site",
       {"service time", "service duration", "service min", "service minute", "stop time",
        "unloading", "unload time", "dwell"}},
      {"pickups", {"pickup", "backhaul"}},
      {"priorities and skills", {"priority", "skill"}}};
  const auto rule =
      std::ranges::find_if(rules, [&](const auto& one) { return has_phrase(title, one.second); });
  return rule == rules.end() ? nullptr : rule->first;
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
  std::map<std::string, std::vector<std::string>> unmodelled;
  for (const auto& [position, holds_numbers] : skipped) {
    const std::string& title = table.titles()[position];
    if (const char* rule = find_unmodelled(title)) {
      unmodelled[rule].push_back(in_quotes(title));
    } else if (has_phrase(title, statuses)) {
      reading.warnings.push_back(table.header().where().describe(fmt::format(
          "skipped {}, so every row counts.{}", in_quotes(title),
          role == Role::depot ? " The model's force_open and force_closed decide about a depot."
                              : "")));
    } else if (may_lack_capacity && ((holds_numbers && !has_phrase(title, harmless)) ||
                                     has_phrase(title, capacity->phrases))) {
      suspects.push_back(in_quotes(title));
    }
  }
  constexpr std::size_t most_named = 4;
  for (const auto& [rule, titles] : unmodelled) {
    reading.warnings.push_back(table.header().where().describe(
        fmt::format("skipped {}. clrip does not model {}, so the plan may not keep to them.",
                    listed(first_few(titles, most_named)), rule)));
  }
  if (suspects.empty()) return;
  reading.warnings.push_back(table.header().where().describe(
      fmt::format("skipped {}, and the depots have no capacity. Say --column capacity=TITLE if a "
                  "column is that, or else --column capacity=none.",
                  listed(first_few(suspects, most_named)))));
}

/// A column of a product that the model lacks would be dropped with no error to show it.
void doubt_other_products(const TitledTable& table, std::span<const SkippedColumn> skipped,
                          const TableOptions& options, Reading& reading) {
  static const std::vector<std::string> demand = {"demand"};
  static const std::vector<std::string> harmless = {
      "total", "sum", "all", "sd",   "deviation", "variance", "lead", "growth",
      "share", "id",  "no",  "code", "zip",       "postcode", "phone"};
  for (const auto& [position, holds_numbers] : skipped) {
    const std::string& title = table.titles()[position];
    if (!holds_numbers || has_phrase(title, harmless) || title_key(title) == "demand") continue;
    const std::string words = fmt::format("the column {} is for none of the model's products, {}",
                                          in_quotes(title), listed(options.products));
    if (has_phrase(title, demand))
      table.header().where().fail(words + "; add it under products, or rename the column");
    reading.warnings.push_back(table.header().where().describe(words + ", so it was skipped."));
  }
}

void warn_of_periods(const TitledTable& table, Reading& reading) {
  static const std::vector<std::vector<std::string>> periods = {
      {"day", "daily"},
      {"week", "weekly", "wk"},
      {"month", "monthly"},
      {"quarter", "quarterly"},
      {"year", "yearly", "annual", "annum", "yr"}};
  for (const std::string& key : keys_of(table.columns())) {
    const std::optional<std::size_t> at = table.position_of(key);
    if (!at || (key != "capacity" && !is_amount_key(key, Role::depot) &&
                !is_amount_key(key, Role::retailer)))
      continue;
    const std::string title(trim(table.titles()[*at] + ' ' + table.units().text(at)));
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
  if (role == Role::retailer && !options.products.empty() && !options.has_demand_table)
    doubt_other_products(table, skipped, options, reading);
  warn_of_periods(table, reading);
}

void warn_of_cells(const TitledTable& table, std::span<const SheetRow> rows,
                   const LocalNumbers& numbers, Reading& reading) {
  for (const WantedColumn& column : table.columns()) {
    const std::optional<std::size_t> at = table.position_of(column.key());
    if (!column.is_number || !at) continue;
    const auto warn_of_first = [&](const auto& is_doubtful, const char* doubt) {
      const auto row = std::ranges::find_if(
          rows, [&](const SheetRow& one) { return is_doubtful(one.cell(at)); });
      if (row == rows.end()) return;
      reading.warnings.push_back(row->where.describe(
          fmt::format("{}: {} {}.", column.key(), in_quotes(row->text(at)), doubt)));
    };
    warn_of_first([](const SheetCell& cell) { return is_unknown(cell.text); },
                  "is no number, so it counts as an empty cell");
    warn_of_first(
        [&](const SheetCell& cell) {
          return column.may_be_blank && !cell.text.empty() && is_empty_or_dash(cell.text);
        },
        "counts as no demand");
    warn_of_first([](const SheetCell& cell) { return cell.is_merged; },
                  "is in merged cells, so each of their rows got the whole of it");
    warn_of_first(
        [&](const SheetCell& cell) { return !column.is_degrees && numbers.guesses_at(cell); },
        "is text, and was read with the point as its decimal sign. --decimal point or "
        "--decimal comma settles it");
  }
}

}  // namespace clrip
