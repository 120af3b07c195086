#include "experiments/store/schema.hpp"

#include <fmt/core.h>

#include "engine/support/location.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::uint64_t application_id = 0x434c5250;  // "CLRP"

/// Raising this needs a migration from each earlier format, and a fixture of each in the tests.
constexpr std::uint64_t format_version = 1;

constexpr const char* tables = R"sql(
CREATE TABLE instances (digest TEXT PRIMARY KEY, yaml TEXT NOT NULL);
CREATE TABLE studies (
  digest TEXT PRIMARY KEY, name TEXT NOT NULL, sequence INTEGER NOT NULL, json TEXT NOT NULL);
CREATE TABLE provenance (
  id INTEGER PRIMARY KEY, version TEXT, git_commit TEXT, compiler TEXT, cpu TEXT, threads INTEGER);
CREATE TABLE runs (
  key TEXT PRIMARY KEY, instance TEXT NOT NULL REFERENCES instances, algorithm TEXT NOT NULL,
  revision TEXT NOT NULL, parameters TEXT NOT NULL, seed INTEGER NOT NULL,
  status TEXT NOT NULL, message TEXT NOT NULL,
  cost REAL, cost_opening REAL, cost_transport REAL, cost_ordering REAL, cost_holding REAL,
  cost_shortage REAL, lower_bound REAL, optimal INTEGER, open_depots INTEGER, sites TEXT,
  routes INTEGER, wall_seconds REAL, cpu_seconds REAL, evaluations INTEGER, cache_hits INTEGER,
  peak_memory_mb REAL, finished_at TEXT, provenance INTEGER REFERENCES provenance,
  solution TEXT, trace TEXT, output TEXT);
)sql";

}  // namespace

bool check_store(Database& database, const std::filesystem::path& file) {
  const Location where(file.string());
  if (database.whole_number("SELECT count(*) FROM sqlite_master") == 0) return false;
  if (database.whole_number("PRAGMA application_id") != application_id) {
    where.fail("this database is not a clrip store, and was left untouched");
  }
  if (const auto format = database.whole_number("PRAGMA user_version"); format > format_version) {
    where.fail(fmt::format(
        "the store has format {}, from a newer version of clrip; this one reads up to format {}, "
        "and left it untouched",
        format, format_version));
  }
  return true;
}

void check_pages(Database& database) {
  Statement check = database.prepare("PRAGMA quick_check(1)");
  std::string verdict;
  if (check.step()) check.into(verdict);
  if (verdict != "ok") database.fail_as_damaged(printable(split(verdict, '\n').back()));
}

void create_tables(Database& database) {
  database.transaction("BEGIN IMMEDIATE", [&] {
    database.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}",
                                 application_id, format_version, tables)
                         .c_str());
  });
}

}  // namespace clrip
