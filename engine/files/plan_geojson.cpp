#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/files/documents/json.hpp"
#include "engine/files/plan_geojson.hpp"
#include "engine/files/sites/coordinate_systems.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

using Json = nlohmann::ordered_json;

class FeatureList {
 public:
  explicit FeatureList(const Instance& instance)
      : is_on_earth_(instance.model.metric == Metric::great_circle),
        system_(instance.coordinate_system) {}

  void add_point(Point at, Json properties) {
    if (is_on_earth_ && at.x > 180) at.x -= 360;
    add("Point", position(at), std::move(properties));
  }

  /// A line that crosses the date line runs on past 180 degrees, so that it is not drawn round the
  /// world.
  void add_line(const std::vector<Point>& points, Json properties) {
    Json line = Json::array();
    double last = 0;
    for (const Point at : points) {
      last = is_on_earth_ ? at.x - 360 * std::round((at.x - last) / 360) : at.x;
      line.push_back(position({last, at.y}));
    }
    add("LineString", std::move(line), std::move(properties));
  }

  [[nodiscard]] std::string text() const {
    std::string system;
    if (!system_.empty()) {
      const std::string name = replace_all(system_, "EPSG:", "urn:ogc:def:crs:EPSG::");
      system = R"("crs": {"type": "name", "properties": {"name": )" + json_string(name) + "}}, ";
    }
    return R"({"type": "FeatureCollection", )" + system + "\"features\": [\n" +
           join(features_, ",\n") + "\n]}\n";
  }

 private:
  /// Web Mercator is the one system that is turned into degrees when it is read.
  [[nodiscard]] Json position(Point at) const {
    if (is_on_earth_ && kind_of_system(system_) == SystemKind::web_mercator)
      at = to_web_mercator(at);
    return {at.x, at.y};
  }

  void add(const char* kind, Json coordinates, Json properties) {
    const Json feature = {{"type", "Feature"},
                          {"geometry", {{"type", kind}, {"coordinates", std::move(coordinates)}}},
                          {"properties", std::move(properties)}};
    features_.push_back(feature.dump(-1, ' ', false, Json::error_handler_t::replace));
  }

  bool is_on_earth_;
  std::string system_;
  std::vector<std::string> features_;
};

}  // namespace

std::string plan_to_geojson(const Instance& instance, const Outcome& outcome) {
  FeatureList features(instance);
  for (std::size_t i = 0; i < instance.depots.size(); ++i) {
    const Depot& depot = instance.depots[i];
    features.add_point(depot.at,
                       {{"kind", "depot"},
                        {"name", depot.id},
                        {"open", std::ranges::binary_search(outcome.evaluation.open_depots, i)},
                        {"opening_cost", depot.opening_cost}});
  }
  for (std::size_t i = 0; i < outcome.solution.routes.size(); ++i) {
    const Route& route = outcome.solution.routes[i];
    const PricedRoute& priced = outcome.evaluation.routes[i];
    const Depot& depot = instance.depots[route.depot];
    std::vector<Point> points = {depot.at};
    std::vector<std::string> stops;
    for (const std::size_t stop : route.retailers) {
      const Retailer& retailer = instance.retailers[stop];
      points.push_back(retailer.at);
      stops.push_back(retailer.id);
      features.add_point(retailer.at, {{"kind", "retailer"},
                                       {"name", retailer.id},
                                       {"demand", retailer.demand},
                                       {"route", i + 1},
                                       {"stop", stops.size()},
                                       {"depot", depot.id}});
    }
    points.push_back(depot.at);
    Json properties = {{"kind", "route"},
                       {"route", i + 1},
                       {"depot", depot.id},
                       {"retailers", join(stops, " > ")},
                       {"length", priced.length},
                       {"demand", priced.demand},
                       {"cost", priced.cost.total()}};
    if (!instance.model.fleet.empty())
      properties["vehicle"] = instance.model.fleet[priced.vehicle].name;
    if (instance.model.objective == Objective::inventory) {
      properties["order_quantity"] = priced.order_quantity;
      properties["reorder_point"] = priced.reorder_point;
      properties["fill_rate"] = priced.fill_rate();
    }
    for (std::size_t term = 0; term < priced.terms.size(); ++term) {
      if (instance.model.terms[term].scope == Term::Scope::route)
        properties["terms." + instance.model.terms[term].name] = priced.terms[term];
    }
    features.add_line(points, std::move(properties));
  }
  return features.text();
}

}  // namespace clrip
