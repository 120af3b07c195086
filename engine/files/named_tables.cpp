#include "engine/files/named_tables.hpp"

#include <fmt/format.h>
#include <utility>

#include "engine/files/distances/distance_matrix.hpp"
#include "engine/files/distances/osrm.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/files/sites/demand_table.hpp"
#include "engine/files/sites/geojson.hpp"
#include "engine/files/sites/sheet_choice.hpp"
#include "engine/files/sites/site_table.hpp"
#include "engine/files/tables/table_files.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

/// A file that cannot be looked at counts as there, so that reading it tells why.
bool is_there(const std::filesystem::path& file) {
  std::error_code error;
  return std::filesystem::exists(file, error) || error;
}

}  // namespace

/// A file's name may have a # of its own, so the longest name that exists is the file.
NamedTables::File& NamedTables::open(const TableName& name) {
  const std::string& text = name.entry.scalar();
  const std::filesystem::path whole = name.folder / text;
  if (const auto known = files_.find(whole); known != files_.end()) return known->second;
  std::size_t end = text.size();
  while (!is_there(name.folder / text.substr(0, end))) {
    end = end == 0 ? 0 : text.rfind('#', end - 1);
    if (end == 0 || end == std::string::npos)
      name.entry.fail("there is no file " + printable(whole.string()));
  }
  const std::string path = (name.folder / text.substr(0, end)).string();
  reading_.has_other_files = true;
  const std::string sheet = text.substr(std::min(end + 1, text.size()));
  return files_[whole] = {path, sheets_in(read_bytes(path), path, sheet, options_.code_page)};
}

const Sheet& NamedTables::use(const Sheet& sheet) {
  if (used_.insert(sheet.source.name()).second)
    std::ranges::copy(sheet.warnings, std::back_inserter(reading_.warnings));
  return sheet;
}

Node NamedTables::sites(Role role, const TableName& name, const std::optional<TableName>& other) {
  std::vector<Sheet>& sheets = open(name).sheets;
  if (const std::string* json = json_in(sheets.front())) {
    const Location source = sheets.front().source;
    sheets.front() = sheet_of_geojson(parse_json(*json, source), source);
  }
  const Sheet& sheet = use(sheet_for(role, sheets, options_));
  systems_.push_back({sheet.coordinate_system, sheet.source});
  has_one_table_ = other && other->folder / other->entry.text == name.folder / name.entry.text &&
                   &sheet_for(other_than(role), sheets, options_) == &sheet;
  return read_site_table(sheet, role, has_one_table_, options_, reading_);
}

void NamedTables::demands(const TableName& name, Node& retailers) {
  add_demands(use(sheet_of_demands(open(name).sheets, options_)), options_, retailers, reading_);
}

std::vector<double> NamedTables::distances(const TableName& name, const Instance& instance) {
  const Sheet& sheet = use(sheet_of_distances(open(name).sheets));
  if (const std::string* json = json_in(sheet))
    return distances_from_osrm(parse_json(*json, sheet.source), sheet.source, instance, reading_);
  return parse_distances(sheet, instance, has_one_table_, options_, reading_);
}

void NamedTables::report_unused_sheets(bool has_distances) const {
  for (const auto& [name, file] : files_) {
    std::vector<std::string> unused;
    for (const Sheet& sheet : file.sheets) {
      if (used_.contains(sheet.source.name())) continue;
      unused.push_back(in_quotes(sheet.name));
      if (has_distances || !is_named_for_distances(sheet)) continue;
      reading_.warnings.push_back(sheet.source.describe(
          fmt::format("this sheet was not read. To drive on its distances, add --distances {}.",
                      in_quotes(file.path))));
    }
    if (unused.empty()) continue;
    reading_.facts.push_back(Location(file.path).describe(
        fmt::format("skipped the sheet{} {}.", unused.size() > 1 ? "s" : "", listed(unused))));
  }
}

}  // namespace clrip
