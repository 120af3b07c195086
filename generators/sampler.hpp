#pragma once

#include <optional>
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
  /// and clustered. Other values may be skewed.
  static std::vector<SettingSpec> declare(const std::string& group, double min, double max,
                                          bool is_position);

  /// Throws a located InputError where the group's keys contradict each other.
  static void check(const std::string& group, const Settings& settings,
                    const Assignments& assignments, const Location& where);

  /// The settings must have passed `check`. `cluster_seed` places the centres of clustered points,
  /// so samplers with the same seed and range share their centres.
  Sampler(const std::string& group, const Settings& settings, std::uint64_t cluster_seed = 0);

  double value(Random& random) const;
  /// Draws x and y. If the group is clustered, both lie round one centre chosen at random, unless
  /// the point is one of the scattered.
  Point point(Random& random) const;

 private:
  /// Without a centre, the value is uniform.
  double draw(std::optional<double> centre, Random& random) const;

  double min_;
  double max_;
  double mean_;
  double sd_;
  double steps_per_unit_ = 1;
  double scattered_ = 0;
  bool is_uniform_;
  bool is_skewed_;
  std::vector<Point> centres_;
};

}  // namespace clrip
