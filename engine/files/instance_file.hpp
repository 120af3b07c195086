#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/files/reading.hpp"
#include "engine/files/tables/sheet.hpp"

// Nothing here asks whether the instance is feasible, since a spec may yet change its model.

namespace clrip {

/// What a command line gives in place of an instance file's own entries.
struct InstanceChanges {
  Assignments tables = {};  ///< `sites`, `depots`, `retailers`, `demands` and `distances`.
  Assignments csv = {};
  Assignments model = {};
  /// Tables in memory. An entry whose text is one of these names means that table, and not a file.
  std::map<std::string, Sheet> sheets = {};
  /// Those that a spec will add. The sites and vehicles may have the own numbers that these name.
  Assignments later_formulas = {};
};

/// The keys of `csv.columns`.
std::vector<std::string> column_keys();

/// Reads an instance file of any format in instance_format.hpp, or a workbook or GeoJSON file with
/// all the sites, and applies `changes`. An instance without a name takes the file's. Tells
/// `reading`, if there is one, what it read. Throws a located InputError.
Instance load_instance(const std::filesystem::path& file, const InstanceChanges& changes = {},
                       Reading* reading = nullptr);

/// The same from a parsed document. The tables that the document names are relative to `folder`,
/// and those that `changes` names to the working folder.
Instance instance_from(const Node& document, const std::filesystem::path& folder = {},
                       const InstanceChanges& changes = {}, Reading* reading = nullptr);

/// An instance as a user gives it: a file, or with no file the tables in `changes`. It is also
/// reviewed, and refused if a field cannot be used. It may have no solution.
Instance load_as_given(const std::filesystem::path& file, const InstanceChanges& changes,
                       Reading& reading);

}  // namespace clrip
