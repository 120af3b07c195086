#pragma once

// VRPLIB's files for the capacitated vehicle routing problem, and their solutions.

#include <string>

#include "clrip/solve.hpp"
#include "engine/files/documents/node.hpp"

namespace clrip {

/// Reads a CVRP instance as one free depot D1 and the retailers R1, R2, ... in the order of their
/// numbers. Throws a located InputError, also for any key that would change the problem.
Instance parse_vrplib(const std::string& text, const Location& source);

/// Whether the text starts as a `.sol` file does.
bool is_vrplib_solution(std::string_view text);

/// Turns a `.sol` file into the document that the same solution has in JSON. Its stops count the
/// retailers from 1. Throws a located InputError, also where the instance has several depots.
Node parse_vrplib_solution(const std::string& text, const Location& source,
                           const Instance& instance);

/// The instance must have one depot.
std::string solution_to_vrplib(const Outcome& outcome);

}  // namespace clrip
