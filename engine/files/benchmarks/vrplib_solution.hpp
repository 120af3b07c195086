#pragma once

// VRPLIB's `.sol` files. Their stops count the retailers from 1.

#include <string>

#include "clrip/solve.hpp"
#include "engine/files/documents/node.hpp"

namespace clrip {

/// Whether some line starts with "Route", and the text is no JSON.
bool is_vrplib_solution(std::string_view text);

/// Turns a `.sol` file into the document that the same solution has in JSON. Throws a located
/// InputError, also where the instance has several depots.
Node parse_vrplib_solution(const std::string& text, const Location& source,
                           const Instance& instance);

/// The instance must have one depot.
std::string solution_to_vrplib(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
