#pragma once

#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/assignments.hpp"
#include "engine/support/random.hpp"

namespace clrip {

/// Draws the values of one group of generator keys, such as `demand.*`. Every value lies between
/// the group's min and max, and is rounded to about a ten-thousandth of that range.
class Sampler {
 public:
  static std::vector<SettingSpec> declare(const std::string& group, double min, double max,
                                          bool is_position);

  /// Throws a located InputError where the group's keys contradict each other.
  static void check(const std::string& group, const Settings& settings,
                    const Assignments& assignments, const Location& where);

  /// `cluster_seed` places the centres of clustered points.
  Sampler(const std::string& group, const Settings& settings, std::uint64_t cluster_seed = 0);

  double value(Random& random) const;
  Point point(Random& random) const;

 private:
  double draw_near(double centre, Random& random) const;

  double min_;
  double max_;
  double mean_;
  double sd_;
  double steps_per_unit_ = 1;
  bool is_uniform_;
  std::vector<Point> centres_;
};

}  // namespace clrip
