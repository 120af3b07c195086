#include "system/calibration.hpp"

#include <algorithm>
#include <future>
#include <vector>

#include "clrip/stop.hpp"
#include "system/calibration_loop.hpp"

namespace clrip {
namespace {

constexpr double calibration_seconds = 0.02;
/// A slice is so short that most are never interrupted, even on a crowded core.
constexpr std::size_t steps_a_slice = 10'000;

double speed_of_this_core() {
  Random random(1);
  CalibrationTable table{};
  std::vector<double> slices;
  for (const Stop whole(calibration_seconds); slices.empty() || !whole.reached();) {
    const Stop slice;
    run_calibration_loop(steps_a_slice, table, random);
    slices.push_back(slice.elapsed());
  }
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
