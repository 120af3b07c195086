#include "engine/files/sites/coordinate_systems.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr double web_mercator_radius = 6'378'137;
constexpr double radians_a_degree = std::numbers::pi / 180;

/// To about a millimetre. The last bits of exp and atan differ between machines, and a run's
/// identity must not.
double rounded_degrees(double radians) {
  return std::round(radians / radians_a_degree * 1e8) / 1e8;
}

SystemKind kind_of_code(double code) {
  using enum SystemKind;
  struct Run {
    int first;
    int last;
    SystemKind kind;
  };
  static constexpr auto runs = std::to_array<Run>({
#include "engine/files/sites/epsg_runs.inc"
  });
  const auto* const run = std::ranges::lower_bound(runs, code, {}, &Run::last);
  return run != runs.end() && run->first <= code ? run->kind : unknown;
}

bool is_plane(const NamedSystem& system) {
  return !system.name.empty() && kind_of_system(system.name) != SystemKind::degrees;
}

}  // namespace

std::string short_system_name(const std::string& name) {
  // A compound system names that of the positions, and then that of the heights.
  std::string lower = replace_all(lowercase(trim(name)), "def:crs,", "def:");
  if (lower.find("epsg") != std::string::npos) lower = lower.substr(0, lower.find_first_of(",+&"));
  const std::string code = lower.substr(lower.find_last_of(":/#") + 1);
  if (code.starts_with("crs") || lower == "crs:84" || lower == "wgs84") return "EPSG:4326";
  if (code == "102100" || code == "102113" || code == "900913") return "EPSG:3857";
  const bool is_epsg = lower.find("epsg") != std::string::npos || lower == code;
  return is_epsg && parse_number(code) ? "EPSG:" + code : name;
}

SystemKind kind_of_system(const std::string& name) {
  constexpr std::string_view prefix = "EPSG:";
  if (!name.starts_with(prefix)) return SystemKind::unknown;
  return kind_of_code(parse_number(name.substr(prefix.size())).value_or(0));
}

Point from_web_mercator(Point metres) {
  return {rounded_degrees(std::remainder(metres.x / web_mercator_radius, 2 * std::numbers::pi)),
          rounded_degrees(std::atan(std::sinh(metres.y / web_mercator_radius)))};
}

Point to_web_mercator(Point degrees) {
  const auto in_centimetres = [](double radians) {
    return std::round(radians * web_mercator_radius * 100) / 100;
  };
  return {in_centimetres(degrees.x * radians_a_degree),
          in_centimetres(std::asinh(std::tan(degrees.y * radians_a_degree)))};
}

void check_one_system(const std::vector<NamedSystem>& systems) {
  const auto plane = std::ranges::find_if(systems, is_plane);
  for (const NamedSystem& other : systems) {
    if (plane == systems.end() || other.name.empty() || other.name == plane->name) continue;
    plane->file.fail(
        fmt::format("its coordinates are in {}, but those of {} in {}; save both in one system",
                    printable(plane->name), other.file.name(), printable(other.name)));
  }
}

void apply_coordinate_system(const std::vector<NamedSystem>& systems, Instance& instance,
                             Reading& reading) {
  const auto plane = std::ranges::find_if(systems, is_plane);
  if (plane == systems.end()) return;
  const std::string name = printable(plane->name);
  instance.coordinate_system = plane->name;
  if (instance.distances) return;
  const SystemKind kind = kind_of_system(plane->name);
  const bool has_cost = std::ranges::any_of(
      reading.given_keys, [](const std::string& key) { return key.ends_with("distance_cost"); });
  if (kind == SystemKind::metres || kind == SystemKind::feet) {
    (has_cost ? reading.facts : reading.warnings)
        .push_back(plane->file.describe(
            fmt::format("{} is in {}, and so are all lengths. distance_cost and max_route_length "
                        "must go with that unit.",
                        name, kind == SystemKind::metres ? "metres" : "feet")));
    return;
  }
  const std::string doubt =
      name + (kind == SystemKind::unknown ? " is no coordinate system that clrip can measure in"
                                          : " is a map of the world, which stretches distances");
  if (reading.given_keys.contains("metric")) {
    reading.warnings.push_back(plane->file.describe(doubt + '.'));
  } else if (kind == SystemKind::web_mercator) {
    for (Depot& depot : instance.depots) depot.at = from_web_mercator(depot.at);
    for (Retailer& retailer : instance.retailers) retailer.at = from_web_mercator(retailer.at);
    instance.model.metric = Metric::great_circle;
    // Whoever gave a cost may have meant it for the file's metres.
    (has_cost ? reading.warnings : reading.facts)
        .push_back(plane->file.describe(
            name + " is Web Mercator, which stretches distances. So the sites were turned into "
                   "degrees, and lengths are in kilometres."));
  } else {
    plane->file.fail(doubt +
                     "; save the file in EPSG:4326, or set metric=euclidean to use it as it is");
  }
}

}  // namespace clrip
