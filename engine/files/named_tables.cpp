#include "engine/files/named_tables.hpp"

#include <fmt/format.h>
#include <utility>

#include "engine/files/distances/distance_matrix.hpp"
#include "engine/files/distances/osrm.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/files/sites/site_table.hpp"
#include "engine/files/tables/table_files.hpp"
#include "engine/files/tables/workbook.hpp"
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
  return files_[whole] = {path, text.substr(std::min(end + 1, text.size())), read_bytes(path)};
}

const std::vector<Sheet>& NamedTables::sheets_of(File& file) {
  if (file.sheets.empty()) file.sheets = sheets_in(file.bytes, file.path, file.sheet, options_);
  return file.sheets;
}

Node NamedTables::sites(Role role, const TableName& name, const std::optional<TableName>& other) {
  File& file = open(name);
  const Sheet& sheet = sheet_for(role, sheets_of(file), options_);
  used_.insert(sheet.source.name());
  has_one_table_ = other && other->folder / other->entry.text == name.folder / name.entry.text &&
                   &sheet_for(other_than(role), file.sheets, options_) == &sheet;
  return read_site_table(sheet, role, has_one_table_, options_, reading_);
}

std::vector<double> NamedTables::distances(const TableName& name, const Instance& instance) {
  File& file = open(name);
  if (file.sheets.empty() && !is_workbook(file.bytes) && file.sheet.empty()) {
    const Location source(file.path);
    const Sheet sheet{decode_text(std::exchange(file.bytes, ""), source, options_.code_page),
                      source};
    if (is_json_object(sheet.text))
      return distances_from_osrm(parse_json(sheet.text, source), source, instance, reading_);
    return parse_distances(sheet, instance, has_one_table_, options_, reading_);
  }
  const Sheet& sheet = sheet_of_distances(sheets_of(file));
  used_.insert(sheet.source.name());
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
