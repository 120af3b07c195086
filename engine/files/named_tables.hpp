#pragma once

#include <filesystem>
#include <map>

#include "clrip/instance.hpp"
#include "engine/files/documents/node.hpp"
#include "engine/files/reading.hpp"
#include "engine/files/sites/coordinate_systems.hpp"
#include "engine/files/sites/site_columns.hpp"
#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// An entry such as `depots: FILE` or `sites: FILE#SHEET`, and the folder that it is relative to.
struct TableName {
  const Node& entry;
  std::filesystem::path folder;
};

/// Reads the files of tables that one instance names, each only once. The options and the reading
/// must outlive it. Every function throws a located InputError.
class NamedTables {
 public:
  NamedTables(const TableOptions& options, Reading& reading)
      : options_(options), reading_(reading) {}

  /// Makes a table in memory known under the name that a file would have.
  void add(const std::string& name, const Sheet& sheet) { files_[name] = {name, {sheet}}; }

  /// `other` is where the sites of the other role are, if they are in a file too.
  Node sites(Role role, const TableName& name, const std::optional<TableName>& other);
  /// Gives the retailers their demands from a long table.
  void demands(const TableName& name, Node& retailers);

  /// What Instance::distances holds. The sites must have been read.
  std::vector<double> distances(const TableName& name, const Instance& instance);

  /// Of the tables of sites that have been read.
  [[nodiscard]] const std::vector<NamedSystem>& systems() const { return systems_; }

  /// Tells the reading of the sheets that served for nothing.
  void report_unused_sheets(bool has_distances) const;

 private:
  struct File {
    std::string path;
    std::vector<Sheet> sheets;
  };

  File& open(const TableName& name);
  const Sheet& use(const Sheet& sheet);

  const TableOptions& options_;
  Reading& reading_;
  std::map<std::filesystem::path, File> files_;
  std::set<std::string> used_;  ///< The sheets' sources.
  std::vector<NamedSystem> systems_;
  bool has_one_table_ = false;
};

}  // namespace clrip
