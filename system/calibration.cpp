#include "system/calibration.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <future>
#include <vector>

#include "engine/support/random.hpp"
#include "engine/support/stop.hpp"

namespace clrip {
namespace {

constexpr double calibration_seconds = 0.02;
/// A slice is so short that most are never interrupted, even on a crowded core.
constexpr std::size_t steps_a_slice = 10'000;

/// The loop has what searches have: random numbers, look-ups in a table, and floating-point work.
/// Stored speeds are compared with each other, so it must never change.
double speed_of_this_core() {
  Random random(1);
  std::array<double, 4096> table{};
  std::vector<double> slices;
  for (const Stop whole(calibration_seconds); slices.empty() || !whole.reached();) {
    const Stop slice;
    for (std::size_t step = 0; step < steps_a_slice; ++step) {
      double& entry = table[random.below(table.size())];
      entry = std::sqrt(entry + random.unit());
    }
    slices.push_back(slice.elapsed());
  }
  [[maybe_unused]] const volatile double used = table[random.below(table.size())];
  // The quick quarter leaves out the slices that were interrupted, or ran before the core woke up.
  std::ranges::sort(slices);
  return 1e-6 * steps_a_slice / std::max(slices[slices.size() / 4], 1e-9);
}

}  // namespace

double measure_speed(std::size_t busy_cores) {
  std::vector<std::future<double>> others;
  for (std::size_t i = 1; i < busy_cores; ++i)
    others.push_back(std::async(std::launch::async, speed_of_this_core));
  double sum = speed_of_this_core();
  for (std::future<double>& other : others) sum += other.get();
  return sum / static_cast<double>(others.size() + 1);
}

}  // namespace clrip
