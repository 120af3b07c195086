#pragma once

#include <array>
#include <cstddef>

#include "clrip/random.hpp"

namespace clrip {

using CalibrationTable = std::array<double, 4096>;

/// The loop has what searches have: random numbers, look-ups in a table, and floating-point work.
/// Stored speeds are compared with each other, so it must never change.
void run_calibration_loop(std::size_t steps, CalibrationTable& table, Random& stream);

}  // namespace clrip
