#pragma once

#include <string>

#include "clrip/solve.hpp"

namespace clrip {

/// A solution as tables for the terminal: its open depots, its routes (with Q and R under the
/// inventory objective), and its cost by part. A note says if it is proven optimal, or gives the
/// lower bound if there is one.
std::string describe_solution(const Instance& instance, const Outcome& outcome);

}  // namespace clrip
