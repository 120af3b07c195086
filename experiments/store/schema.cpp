#include "experiments/store/schema.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <array>
#include "engine/support/location.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::uint64_t application_id = 0x434c5250;  // "CLRP"

constexpr const char* tables = R"sql(
CREATE TABLE instances (digest TEXT PRIMARY KEY, yaml TEXT NOT NULL);
CREATE TABLE studies (
  digest TEXT PRIMARY KEY, name TEXT NOT NULL, sequence INTEGER NOT NULL, json TEXT NOT NULL);
CREATE TABLE provenance (
  id INTEGER PRIMARY KEY, version TEXT, git_commit TEXT, compiler TEXT, cpu TEXT, threads INTEGER);
)sql";

/// The columns of `runs` before the fields and after them. The long texts come last, so that SQLite
/// need not read through them to reach a field.
constexpr const char* run_identity =
    "key TEXT PRIMARY KEY, instance TEXT NOT NULL REFERENCES instances, algorithm TEXT NOT NULL, "
    "revision TEXT NOT NULL, parameters TEXT NOT NULL, seed INTEGER NOT NULL";
constexpr const char* run_texts =
    "provenance INTEGER REFERENCES provenance, solution TEXT, trace TEXT, output TEXT";

/// Texts that only the later formats have, each with the first of those.
constexpr std::array<std::pair<const char*, std::uint64_t>, 2> later_texts = {
    {{"loaded", 5}, {"series", series_format}}};

const char* sql_type_of(const RunField& field) {
  if (field.unit == Unit::text) return "TEXT";
  const bool is_whole = std::holds_alternative<std::uint64_t RunResult::*>(field.member) ||
                        std::holds_alternative<bool RunResult::*>(field.member);
  return is_whole ? "INTEGER" : "REAL";
}

/// The column definitions of the fields and later texts that a store of this format lacks.
std::vector<std::string> fields_after(std::uint64_t format) {
  std::vector<std::string> columns;
  for (const RunField& field : run_fields()) {
    if (field.format > format) columns.push_back(field.name + ' ' + sql_type_of(field));
  }
  for (const auto& [name, first] : later_texts) {
    if (first > format) columns.push_back(std::string(name) + " TEXT");
  }
  return columns;
}

}  // namespace

std::uint64_t current_format() {
  return std::max(std::ranges::max(run_fields(), {}, &RunField::format).format,
                  later_texts.back().second);
}

std::uint64_t check_store(Database& database, const std::filesystem::path& file) {
  const Location where(file.string());
  if (database.whole_number("SELECT count(*) FROM sqlite_master") == 0) return 0;
  if (database.whole_number("PRAGMA application_id") != application_id) {
    where.fail("this database is not a clrip store, and was left untouched");
  }
  const std::uint64_t format = database.whole_number("PRAGMA user_version");
  if (format == 0) database.fail_as_damaged("it has no format number");
  if (format > current_format()) {
    where.fail(fmt::format(
        "the store has format {}, from a newer version of clrip; this one reads up to format {}, "
        "and left it untouched",
        format, current_format()));
  }
  return format;
}

void check_pages(Database& database) {
  Statement check = database.prepare("PRAGMA quick_check(1)");
  std::string verdict;
  if (check.step()) check.into(verdict);
  if (verdict != "ok") database.fail_as_damaged(printable(split(verdict, '\n').back()));
}

void upgrade_store(Database& database, std::uint64_t format) {
  if (format == current_format()) return;
  database.transaction("BEGIN IMMEDIATE", [&] {
    if (format == 0) {
      database.execute(fmt::format("PRAGMA application_id = {}; {} CREATE TABLE runs ({}, {}, {})",
                                   application_id, tables, run_identity,
                                   join(fields_after(0), ", "), run_texts));
    } else {
      for (const std::string& column : fields_after(format))
        database.execute("ALTER TABLE runs ADD COLUMN " + column);
    }
    database.execute(fmt::format("PRAGMA user_version = {}", current_format()));
  });
}

std::string field_columns(std::uint64_t format) {
  std::vector<std::string> names;
  for (const RunField& field : run_fields())
    names.push_back(field.format <= format ? field.name : "NULL");
  return join(names, ", ");
}

std::string later_text_columns(std::uint64_t format) {
  std::vector<std::string> names;
  names.reserve(later_texts.size());
  for (const auto& [name, first] : later_texts) names.emplace_back(first <= format ? name : "NULL");
  return join(names, ", ");
}

}  // namespace clrip
