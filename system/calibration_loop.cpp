#include "system/calibration_loop.hpp"

#include <cmath>

namespace clrip {

/// All its calls are inlined, so this file leaves the linker no slow copy of a shared function.
[[gnu::flatten]] void run_calibration_loop(std::size_t steps, CalibrationTable& table,
                                           Random& stream) {
  Random random = stream;
  for (std::size_t step = 0; step < steps; ++step) {
    double& entry = table[random.below(table.size())];
    entry = std::sqrt(entry + random.unit());
  }
  stream = random;
}

}  // namespace clrip
