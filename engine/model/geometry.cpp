#include "engine/model/geometry.hpp"

#include <algorithm>
#include <numbers>

// The trigonometry is in long double, because the double functions differ between processors in
// their last bit.

namespace clrip {
namespace {

/// The mean radius of the WGS 84 ellipsoid.
constexpr double earth_radius_km = 6371.0088;

long double radians(double degrees) {
  return degrees * (std::numbers::pi_v<long double> / 180);
}

/// Uses the Taylor series below 0.1, where eight terms are exact to the last bit. That covers
/// places up to 1,276 km apart.
double arcsine(double x) {
  if (x >= 0.1) return static_cast<double>(std::asin(std::min<long double>(x, 1)));
  double sum = 0;
  for (const double term : {143.0 / 10240, 231.0 / 13312, 63.0 / 2816, 35.0 / 1152, 5.0 / 112,
                            3.0 / 40, 1.0 / 6, 1.0}) {
    sum = sum * (x * x) + term;
  }
  return x * sum;
}

double haversine_km(Point from, Point to) {
  const long double north = std::sin(radians(to.y - from.y) / 2);
  const long double east = std::sin(radians(to.x - from.x) / 2);
  const long double haversine =
      north * north + std::cos(radians(from.y)) * std::cos(radians(to.y)) * east * east;
  return static_cast<double>(2 * earth_radius_km *
                             std::asin(std::sqrt(std::clamp(haversine, 0.0L, 1.0L))));
}

/// Replaces longitudes and latitudes by kilometres east and north of the points' centre, by the
/// azimuthal equidistant projection. The centre is the mean of their directions.
void project(std::vector<Point>& points) {
  std::array<long double, 3> sum{};
  for (const Point point : points) {
    const Direction direction = direction_of(point);
    for (std::size_t axis = 0; axis < sum.size(); ++axis) sum[axis] += direction[axis];
  }
  const long double centre_longitude = std::atan2(sum[1], sum[0]);
  const long double centre_latitude = std::atan2(sum[2], std::hypot(sum[0], sum[1]));
  const long double sine = std::sin(centre_latitude);
  const long double cosine = std::cos(centre_latitude);
  for (Point& point : points) {
    const long double turn = radians(point.x) - centre_longitude;
    const long double height = std::sin(radians(point.y));
    const long double radius = std::cos(radians(point.y));
    const long double east = radius * std::sin(turn);
    const long double north = cosine * height - sine * radius * std::cos(turn);
    const long double up = sine * height + cosine * radius * std::cos(turn);
    const long double aside = std::max(std::hypot(east, north), 1e-100L);
    const long double scale = earth_radius_km * std::atan2(aside, up) / aside;
    point = {static_cast<double>(scale * east), static_cast<double>(scale * north)};
  }
}

}  // namespace

Direction direction_of(Point longitude_and_latitude) {
  const long double longitude = radians(longitude_and_latitude.x);
  const long double latitude = radians(longitude_and_latitude.y);
  return {static_cast<double>(std::cos(latitude) * std::cos(longitude)),
          static_cast<double>(std::cos(latitude) * std::sin(longitude)),
          static_cast<double>(std::sin(latitude))};
}

double great_circle_km(const Direction& from, const Direction& to) {
  // On a unit sphere, half the straight line between two places is the sine of half their angle.
  const auto half_chord = [&](double sign) {
    const double dx = from[0] - sign * to[0];
    const double dy = from[1] - sign * to[1];
    const double dz = from[2] - sign * to[2];
    return 0.5 * std::sqrt(dx * dx + dy * dy + dz * dz);
  };
  const double direct = half_chord(1);
  // Near 1 the arcsine loses half its digits, so far places are measured from the antipode.
  const double half_angle =
      direct < 0.9 ? arcsine(direct) : std::numbers::pi / 2 - arcsine(half_chord(-1));
  return 2 * earth_radius_km * half_angle;
}

Point position_of(const Instance& instance, std::size_t node) {
  const std::size_t retailers = instance.retailers.size();
  return node < retailers ? instance.retailers[node].at : instance.depots[node - retailers].at;
}

const std::string& id_of(const Instance& instance, std::size_t node) {
  const std::size_t retailers = instance.retailers.size();
  return node < retailers ? instance.retailers[node].id : instance.depots[node - retailers].id;
}

std::vector<std::size_t> nodes_in_file_order(const Instance& instance) {
  std::vector<std::size_t> nodes(node_count(instance));
  for (std::size_t i = 0; i < nodes.size(); ++i)
    nodes[i] = (i + instance.retailers.size()) % nodes.size();
  return nodes;
}

std::vector<Point> plane_positions(const Instance& instance) {
  std::vector<Point> points(node_count(instance));
  for (std::size_t node = 0; node < points.size(); ++node)
    points[node] = position_of(instance, node);
  if (instance.model.metric == Metric::great_circle) project(points);
  return points;
}

double reference_distance(const Instance& instance, std::size_t from, std::size_t to) {
  if (instance.distances) return instance.distances->at(from * node_count(instance) + to);
  const Point start = position_of(instance, from);
  const Point end = position_of(instance, to);
  const Metric metric = instance.model.metric;
  return metric == Metric::great_circle ? haversine_km(start, end)
                                        : plane_distance(metric, start, end);
}

}  // namespace clrip
