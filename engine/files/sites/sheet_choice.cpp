#include "engine/files/sites/sheet_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/files/sites/demand_table.hpp"
#include "engine/files/tables/titled_table.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::vector<const Sheet*> sheets_where(const std::vector<Sheet>& sheets,
                                       const std::function<bool(const Sheet&)>& holds) {
  std::vector<const Sheet*> found;
  for (const Sheet& sheet : sheets) {
    if (holds(sheet)) found.push_back(&sheet);
  }
  return found;
}

bool lists_demands(const Sheet& sheet, const TableOptions& options) {
  const TitledTable table(sheet, demand_table_columns(), options);
  return table.position_of("product") && table.position_of("demand");
}

/// The one sheet found. Otherwise it asks the user to choose.
const Sheet& only_one(const std::vector<const Sheet*>& found, const std::vector<Sheet>& sheets,
                      const std::string& key) {
  if (found.size() == 1) return *found.front();
  std::vector<std::string> names;
  for (const Sheet& sheet : sheets) {
    if (found.empty() || std::ranges::count(found, &sheet) > 0)
      names.push_back(in_quotes(sheet.name));
  }
  const std::string example = (found.empty() ? sheets.front() : *found.front()).source.name();
  Location(example.substr(0, example.rfind('#')))
      .fail(fmt::format("which sheet has the {}, of {}? Name it, as in --{} {}", key, listed(names),
                        key, in_quotes(example)));
}

}  // namespace

const Sheet& sheet_for(Role role, const std::vector<Sheet>& sheets, const TableOptions& options) {
  if (sheets.size() == 1) return sheets.front();
  const auto is_named = [&](const Sheet& sheet) {
    return has_phrase(sheet.name, words_for(role)) &&
           !(options.has_demand_table && lists_demands(sheet, options));
  };
  // A sheet of notes may mention a demand too, but then has no other column of a site.
  const auto has_columns = [&](const Sheet& sheet) {
    const TitledTable table(sheet, site_columns_with_loose_positions(role, options), options);
    return table.missing_columns().empty() &&
           std::ranges::count(table.matches(), TitleFit::none, &ColumnMatch::fit) + 1 <
               std::ssize(table.matches());
  };
  std::vector<const Sheet*> found = sheets_where(
      sheets, [&](const Sheet& sheet) { return is_named(sheet) && has_columns(sheet); });
  if (found.empty()) found = sheets_where(sheets, is_named);
  if (found.empty()) found = sheets_where(sheets, has_columns);
  return only_one(found, sheets, roles.of(role) + 's');
}

const Sheet& sheet_of_demands(const std::vector<Sheet>& sheets, const TableOptions& options) {
  if (sheets.size() == 1) return sheets.front();
  return only_one(
      sheets_where(sheets, [&](const Sheet& sheet) { return lists_demands(sheet, options); }),
      sheets, "demands");
}

bool is_named_for_distances(const Sheet& sheet) {
  static const std::vector<std::string> words = {"distance", "matrix", "road", "km", "mile"};
  return has_phrase(sheet.name, words);
}

const Sheet& sheet_of_distances(const std::vector<Sheet>& sheets) {
  if (sheets.size() == 1) return sheets.front();
  return only_one(sheets_where(sheets, is_named_for_distances), sheets, "distances");
}

}  // namespace clrip
