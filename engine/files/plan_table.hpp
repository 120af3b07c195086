#pragma once

#include "engine/files/documents/node.hpp"
#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// Whether the sheet has the columns route, depot and retailer.
bool is_table_of_stops(const Sheet& sheet);

/// Turns a table with a row for each stop, as `--routes` writes it, into the document that the same
/// plan has in JSON. Routes go by their first rows. Stops go by their numbers, and else by their
/// rows. Throws a located InputError.
Node plan_from_table(const Sheet& sheet);

}  // namespace clrip
