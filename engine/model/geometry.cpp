#include "engine/model/geometry.hpp"

#include <algorithm>
#include <numbers>
#include "engine/support/wide.hpp"

namespace clrip {
namespace {

/// The mean radius of the WGS 84 ellipsoid.
constexpr double earth_radius_km = 6371.0088;

SineAndCosine of_degrees(Wide degrees) {
  return sine_and_cosine(degrees * wide_pi / 180);
}

/// For 0 <= x <= 0.9, to a few units in the last place. It halves the angle until its sine is below
/// 0.1, where eight terms of the Taylor series are exact. Places up to 1,276 km apart need no
/// halving.
double arcsine(double x) {
  if (x >= 0.1) return 2 * arcsine(x / std::sqrt(2 + 2 * std::sqrt(1 - x * x)));
  double sum = 0;
  for (const double term : {143.0 / 10240, 231.0 / 13312, 63.0 / 2816, 35.0 / 1152, 5.0 / 112,
                            3.0 / 40, 1.0 / 6, 1.0}) {
    sum = sum * (x * x) + term;
  }
  return x * sum;
}

double haversine_km(Point from, Point to) {
  const Wide north = of_degrees((to.y - from.y) / 2).sine;
  const Wide east = of_degrees((to.x - from.x) / 2).sine;
  const Wide haversine =
      north * north + of_degrees(from.y).cosine * of_degrees(to.y).cosine * east * east;
  return (2 * earth_radius_km * atan2(sqrt(haversine), sqrt(1 - haversine))).high;
}

/// Replaces longitudes and latitudes by kilometres east and north of the points' centre, by the
/// azimuthal equidistant projection. The centre is the mean of their directions.
void project(std::vector<Point>& points) {
  std::array<Wide, 3> sum{};
  for (const Point point : points) {
    const Direction direction = direction_of(point);
    for (std::size_t axis = 0; axis < sum.size(); ++axis) sum[axis] = sum[axis] + direction[axis];
  }
  const Wide centre_longitude = atan2(sum[1], sum[0]) * 180 / wide_pi;
  const SineAndCosine centre =
      sine_and_cosine(atan2(sum[2], sqrt(sum[0] * sum[0] + sum[1] * sum[1])));
  for (Point& point : points) {
    const SineAndCosine turn = of_degrees(point.x - centre_longitude);
    const auto [height, radius] = of_degrees(point.y);
    const Wide east = radius * turn.sine;
    const Wide north = centre.cosine * height - centre.sine * radius * turn.cosine;
    const Wide up = centre.sine * height + centre.cosine * radius * turn.cosine;
    const Wide aside = sqrt(east * east + north * north) + 1e-100;
    const Wide scale = earth_radius_km * atan2(aside, up) / aside;
    point = {(scale * east).high, (scale * north).high};
  }
}

}  // namespace

Direction direction_of(Point longitude_and_latitude) {
  const SineAndCosine longitude = of_degrees(longitude_and_latitude.x);
  const SineAndCosine latitude = of_degrees(longitude_and_latitude.y);
  return {(latitude.cosine * longitude.cosine).high, (latitude.cosine * longitude.sine).high,
          latitude.sine.high};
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
