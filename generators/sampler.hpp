#pragma once

#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "clrip/random.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// Draws the values of one group of generator keys, such as `demand.*`. Every value lies between
/// the group's min and max. Unless whole numbers are asked for, values are rounded to two decimals,
/// or to more where the range would otherwise have fewer than 10,000 steps.
class Sampler {
 public:
  /// The group's keys, with `min` and `max` as the default range. Positions may also be negative,
  /// and clustered.
  static std::vector<SettingSpec> declare(const std::string& group, double min, double max,
                                          bool is_position);

  /// Throws a located InputError where the group's keys contradict each other.
  static void check(const std::string& group, const Settings& settings,
                    const Assignments& assignments, const Location& where);

  /// The settings must have passed `check`. `cluster_seed` places the centres of clustered points,
  /// so samplers with the same seed and range share their centres.
  Sampler(const std::string& group, const Settings& settings, std::uint64_t cluster_seed = 0);

  double value(Random& random) const;
  /// Draws x and y. If the group is clustered, both lie round one centre chosen at random.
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
