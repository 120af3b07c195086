#pragma once

#include <string>

#include "clrip/solve.hpp"

namespace clrip {

/// A solution for people to read: its depots, its routes with Q and R, and its cost by part.
std::string describe_solution(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
