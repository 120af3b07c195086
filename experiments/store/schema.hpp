#pragma once

#include "experiments/store/database.hpp"

namespace clrip {

inline constexpr const char* store_file_name = "results.sqlite";

/// Returns false for a database with nothing in it yet. Throws InputError, having changed nothing,
/// for a foreign or damaged one or one of a newer format.
bool check_store(Database& database, const std::filesystem::path& file);

/// Reads the whole file, and throws InputError if it is damaged. A writer does this first.
void check_pages(Database& database);

void create_tables(Database& database);

}  // namespace clrip
