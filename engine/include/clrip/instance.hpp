#pragma once

// A problem to solve: the sites, their demands and the cost model. Read one from a file with
// `read_instance`, or fill in the structs. docs/model.md has the equations.

#include <filesystem>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace clrip {

/// The value of a capacity or a budget that sets no limit.
inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The distance between two sites where a route may not go straight from one to the other.
inline constexpr double no_road = unlimited;

/// Numbers by their names, for the formulas of terms.
using NamedNumbers = std::map<std::string, double>;

struct Point {
  double x = 0;
  double y = 0;
};

/// Whether the search decides about a depot, or it is forced open or closed.
enum class DepotStatus { undecided, open, closed };

/// A candidate site. A solution pays `opening_cost` if any route starts here, or if the depot is
/// forced open. `capacity` bounds the total demand of those routes.
struct Depot {
  std::string id;
  Point at;
  double opening_cost = 0;
  double capacity = unlimited;
  DepotStatus status = DepotStatus::undecided;
  std::optional<std::size_t> max_routes = std::nullopt;
  NamedNumbers numbers = {};
};

/// A site that exactly one route must visit. `demand` is for one period.
struct Retailer {
  std::string id;
  Point at;
  double demand = 0;
  /// These two replace the model's values, under the normal distribution only.
  std::optional<double> lead_time_mean = std::nullopt;
  std::optional<double> lead_time_sd = std::nullopt;
  /// One for each of the model's products, if it has any. `demand` must then be their `volume_of`.
  std::vector<double> demands = {};
  NamedNumbers numbers = {};
};

enum class Distribution { uniform, normal };

/// One retailer's demand during lead time. Retailers are independent. The uniform distribution uses
/// `min` and `max`, and the normal one uses `mean` and `sd`.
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
  great_circle,     ///< Kilometres on the Earth; x is the longitude and y the latitude, in degrees.
  euclidean_round,  ///< To the nearest whole number, as in VRPLIB. Only for the distance objective.
  euclidean_ceil,   ///< Rounded up.
};

/// One kind of vehicle. The numbers that it leaves out are the model's.
struct VehicleType {
  std::string name;
  std::optional<double> vehicle_capacity = std::nullopt;
  std::optional<double> route_capacity = std::nullopt;
  std::optional<double> dispatch_cost = std::nullopt;
  std::optional<double> distance_cost = std::nullopt;
  std::optional<double> max_route_length = std::nullopt;
  /// How many there are, if not as many as needed. A vehicle drives one route.
  std::optional<std::size_t> count = std::nullopt;
  NamedNumbers numbers = {};
};

/// Who holds the stock that guards against shortages.
enum class SafetyStock {
  route,     ///< A route's retailers share it, as in the paper.
  retailer,  ///< Each has its own, and a reorder point of its own.
};

/// One of several products that share the trips. What it leaves out is the model's.
struct Product {
  std::string name;
  double size = 1;  ///< What a unit takes of any capacity.
  std::optional<double> holding_cost = std::nullopt;
  std::optional<double> shortage_cost = std::nullopt;
  std::optional<double> min_fill_rate = std::nullopt;
  std::optional<LeadTimeDemand> lead_time_demand = std::nullopt;
};

/// A cost or a limit of the user's own. Its formula gives an amount for each route, or for each
/// depot that has a route. docs/terms.md lists the names that a formula knows.
struct Term {
  enum class Scope { route, depot };

  std::string name;
  Scope scope = Scope::route;
  std::string formula = {};
  double price = 1;  ///< What a plan pays for a unit of the amounts.
  double max_each = unlimited;
  double max_total = unlimited;
};

/// The defaults are the paper's values (section 4.1).
struct Model {
  Objective objective = Objective::inventory;
  Metric metric = Metric::euclidean;
  double vehicle_capacity = 300;       ///< s: the largest load of one trip.
  double route_capacity = 3000;        ///< The largest total demand of one route.
  double dispatch_cost = 25;           ///< f: the fixed cost of one trip.
  double distance_cost = 1;            ///< c: the cost of a unit of distance.
  double order_cost = 20;              ///< A: the cost of one order.
  double holding_cost = 0.5;           ///< h+: the cost of holding a unit for a period.
  double shortage_cost = 2;            ///< h-: the cost of a unit short.
  double budget = unlimited;           ///< E: the most that the open depots may cost together.
  bool order_cost_in_quantity = true;  ///< Whether A counts in equation (14).
  LeadTimeDemand lead_time_demand = {};
  double max_route_length = unlimited;  ///< From the depot and back to it.
  /// If there are any types, the routes take the cheapest that can drive them, within their counts.
  std::vector<VehicleType> fleet = {};
  /// A solution whose routes use fewer depots than the minimum also pays for the cheapest others.
  std::size_t min_open_depots = 0;
  std::optional<std::size_t> max_open_depots = std::nullopt;
  double service_time = 0;  ///< What each stop uses up of `max_route_length`. It costs nothing.
  std::optional<std::size_t> max_routes = std::nullopt;  ///< Of all depots together.
  double min_fill_rate = 0;  ///< The share of each stock's demand that must be served from it.
  SafetyStock safety_stock = SafetyStock::route;
  std::vector<Product> products = {};
  std::vector<Term> terms = {};
  NamedNumbers constants = {};
};

/// The retailer's demand as capacities count it: that for each product times its size.
double volume_of(const Model& model, const Retailer& retailer);

/// A copy of an instance is independent of it, except that the two share the constant matrix.
struct Instance {
  std::string name;
  Model model;
  std::vector<Depot> depots;
  std::vector<Retailer> retailers;
  /// Optional, and used in place of the metric. The sites are the retailers and then the depots;
  /// the way from site i to site j is at `i * sites + j`, and that from a site to itself is 0. Any
  /// other may be `no_road`.
  std::shared_ptr<const std::vector<double>> distances = nullptr;
  /// May be false where `distances` is given.
  bool has_positions = true;
  /// The system that the sites' file named, such as "EPSG:25832", unless that was in degrees. A
  /// plan in GeoJSON goes out in it. It has no effect on costs, and is not stored with a study.
  std::string coordinate_system = {};
};

/// Reads a YAML or JSON instance with the tables that it names, a workbook of sites, or a benchmark
/// file; docs/files.md has the formats. An instance without a name takes the file's. Throws
/// InputError if a file is unreadable or malformed, or the instance is plainly infeasible.
/// It prints the warnings that the program gives to the standard error stream.
Instance read_instance(const std::filesystem::path& file);

/// The same, but it appends the warnings to a list and prints nothing.
Instance read_instance(const std::filesystem::path& file, std::vector<std::string>& warnings);

}  // namespace clrip
