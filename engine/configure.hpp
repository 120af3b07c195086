#pragma once

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// Checks an algorithm's parameters as they were typed, and fills in the defaults. Throws
/// InputError at the faulty key, or at `where` if the parameters do not go together.
Settings configure(const Algorithm& algorithm, const Assignments& assignments,
                   const Location& where);

bool has_memory_limit(const Settings& settings);

}  // namespace clrip
