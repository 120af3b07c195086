#pragma once

#include <filesystem>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace clrip {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

struct Point {
  double x = 0;
  double y = 0;
};

struct Depot {
  std::string id;
  Point at;
  double opening_cost = 0;
  double capacity = unlimited;
};

struct Retailer {
  std::string id;
  Point at;
  double demand = 0;
  /// These two replace the model's values, under the normal distribution only.
  std::optional<double> lead_time_mean = std::nullopt;
  std::optional<double> lead_time_sd = std::nullopt;
};

enum class Distribution { uniform, normal };

/// One retailer's demand during lead time. Retailers are independent.
struct LeadTimeDemand {
  Distribution distribution = Distribution::uniform;
  double min = 0;
  double max = 10;
  double mean = 5;
  double sd = 3;
};

enum class Objective {
  inventory,  ///< A route costs the paper's equation (16).
  distance,   ///< A route costs dispatch_cost + distance_cost * length.
};

enum class Metric {
  euclidean,
  euclidean_x100_ceil,  ///< 100 times the distance, rounded up, as in the Prins benchmarks.
  great_circle,  ///< Kilometres on the Earth; x is the longitude and y the latitude, in degrees.
};

/// The defaults are the paper's values (section 4.1).
struct Model {
  Objective objective = Objective::inventory;
  Metric metric = Metric::euclidean;
  double vehicle_capacity = 300;
  double route_capacity = 3000;
  double dispatch_cost = 25;
  double distance_cost = 1;
  double order_cost = 20;
  double holding_cost = 0.5;
  double shortage_cost = 2;
  double budget = unlimited;
  bool order_cost_in_quantity = true;
  LeadTimeDemand lead_time_demand = {};
};

struct Instance {
  std::string name;
  Model model;
  std::vector<Depot> depots;
  std::vector<Retailer> retailers;
  /// Optional, and used in place of the metric. The sites are the retailers and then the depots;
  /// the way from site i to site j is at `i * sites + j`, and that from a site to itself is 0.
  std::shared_ptr<const std::vector<double>> distances = nullptr;
  /// May be false where `distances` is given.
  bool has_positions = true;
};

/// Throws InputError where the file is malformed or the instance has no feasible solution.
Instance read_instance(const std::filesystem::path& file);

}  // namespace clrip
