#pragma once

// Named curves that show what a search was doing, such as its temperature.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace clrip {

/// The values of some curves at one moment of a run. One that is not finite leaves a gap.
struct SeriesPoint {
  std::uint64_t evaluations = 0;
  double cpu_seconds = 0;
  std::map<std::string, double> values = {};
};

/// Keeps a bounded number of points for each topic, which is any name for curves that are recorded
/// together. The points are evenly spread in the fourth root of the evaluations, so they show both
/// the quick changes of the start and the slow ones of the end.
class SeriesRecorder {
 public:
  static constexpr std::size_t most_points = 56;

  /// Whether `add` would keep a point after so many evaluations.
  [[nodiscard]] bool is_due(std::string_view topic, std::uint64_t evaluations) const {
    const auto found = topics_.find(topic);
    return found == topics_.end() || static_cast<double>(evaluations) >= found->second.next;
  }

  void add(std::string_view topic, SeriesPoint point) {
    if (!is_due(topic, point.evaluations)) return;
    auto& [points, step, next] = topics_[std::string(topic)];
    const double reached = root_of(point);
    if (points.size() == most_points) {
      step = std::max(step, 2 * (reached - root_of(points.front())) / most_points);
      std::size_t kept = 1;
      for (std::size_t i = 2; i < points.size(); ++i) {
        if (root_of(points[i]) - root_of(points[kept - 1]) >= 0.75 * step)
          points[kept++] = std::move(points[i]);
      }
      points.resize(kept);
    }
    points.push_back(std::move(point));
    next = std::pow(reached + step, 4);
  }

  /// Topic by topic, each in the order of its evaluations.
  [[nodiscard]] std::vector<SeriesPoint> points() const {
    std::vector<SeriesPoint> all;
    for (const auto& [name, topic] : topics_)
      all.insert(all.end(), topic.points.begin(), topic.points.end());
    return all;
  }

 private:
  struct Topic {
    std::vector<SeriesPoint> points;
    double step = 1e-6;  ///< The least distance between two points, in those roots.
    double next = 0;
  };

  static double root_of(const SeriesPoint& point) {
    return std::sqrt(std::sqrt(static_cast<double>(point.evaluations)));
  }

  std::map<std::string, Topic, std::less<>> topics_;
};

}  // namespace clrip
