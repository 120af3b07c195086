#pragma once

#include <string>

#include "experiments/store/database.hpp"

// The store's tables, and their formats. A store's format is its SQLite `user_version`. Readers
// take any earlier format as it is, so a read-only folder still reports. Only a writer upgrades it.

namespace clrip {

inline constexpr const char* store_file_name = "results.sqlite";

/// The first format that has the column `series`.
inline constexpr std::uint64_t series_format = 6;

/// The format that this version writes: the latest one that a column of a run names.
std::uint64_t current_format();

/// Returns the store's format, or 0 for a database with nothing in it yet. Throws InputError,
/// having changed nothing, for a foreign or damaged database or one of a newer format.
std::uint64_t check_store(Database& database, const std::filesystem::path& file);

/// Reads the whole file, and throws InputError if it is damaged. A writer does this first.
void check_pages(Database& database);

/// Takes a store from `format`, which is 0 for an empty one, to the current format. That is one
/// transaction, so a kill midway leaves the old format whole.
void upgrade_store(Database& database, std::uint64_t format);

/// The names of a run's fields, in the order of their declaration and with commas between them.
/// NULL stands for each that a store of this format lacks.
std::string field_columns(std::uint64_t format);

/// The same for the texts that are no fields, and that the first format lacks.
std::string later_text_columns(std::uint64_t format);

/// The other columns of the table `runs`, which every format has.
inline constexpr const char* record_columns =
    "key, instance, algorithm, revision, parameters, seed, provenance, solution, trace, output";

}  // namespace clrip
