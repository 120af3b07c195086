#pragma once

// What an algorithm is given, what it returns, and how it declares itself.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "clrip/parameters.hpp"
#include "clrip/random.hpp"
#include "clrip/solve.hpp"
#include "clrip/stop.hpp"

namespace clrip {

/// What a search's helper threads have added to the times of the thread that leads them.
struct CrewTime {
  double cpu_seconds = 0;
  /// The wall seconds in which the helpers had work, less those in which the leader waited for
  /// them.
  double busy_seconds = 0;

  CrewTime& operator+=(const CrewTime& other) {
    cpu_seconds += other.cpu_seconds;
    busy_seconds += other.busy_seconds;
    return *this;
  }
};

/// Where a search reports its improvements. It keeps the last of each stretch of evaluations, and
/// the stretches grow by a tenth, so a trace has a few hundred points at most.
class Trace {
 public:
  /// Another thread can follow the search through `latest_cost`, if that is given.
  explicit Trace(const Stop& clock, std::atomic<double>* latest_cost = nullptr,
                 SeriesRecorder* series = nullptr)
      : clock_(clock),
        latest_cost_(latest_cost),
        series_(series),
        cpu_start_(series == nullptr ? 0 : thread_cpu_seconds()) {}

  /// Offers a point of the curve with this name. Call it as often as you like: it keeps few, and
  /// none unless the study has `series: true`. The evaluations must rise from call to call.
  void watch(std::string_view name, std::uint64_t evaluations, double value) {
    if (series_ != nullptr && series_->is_due(name, evaluations))
      series_->add(name, {evaluations, cpu_seconds(), {{std::string(name), value}}});
  }

  /// For values that take time to work out. It is null unless the run is watched.
  [[nodiscard]] SeriesRecorder* series() const { return series_; }
  /// Of a watched run's own thread, for a SeriesPoint.
  [[nodiscard]] double cpu_seconds() const { return thread_cpu_seconds() - cpu_start_; }

  void improved(double cost, std::uint64_t evaluations) {
    if (points_.size() > 1 && evaluations < stretch_end_) {
      points_.pop_back();
    } else {
      stretch_end_ = evaluations + evaluations / 10 + 1;
    }
    points_.push_back({clock_.elapsed(), evaluations, cost});
    if (latest_cost_ != nullptr) latest_cost_->store(cost, std::memory_order_relaxed);
  }

  [[nodiscard]] const std::vector<TracePoint>& points() const { return points_; }

 private:
  const Stop& clock_;
  std::atomic<double>* latest_cost_;
  SeriesRecorder* series_;
  double cpu_start_;
  std::vector<TracePoint> points_;
  std::uint64_t stretch_end_ = 0;
};

/// What an algorithm returns: a feasible solution, even when stopped at once.
struct SearchResult {
  Solution solution;
  double cost = 0;  ///< By the fast evaluator. A run fails if the reference one disagrees.
  std::uint64_t evaluations = 0;
  std::uint64_t cache_hits = 0;
  std::optional<double> lower_bound = std::nullopt;
  bool optimal = false;
  CrewTime crew_time = {};
  Metrics metrics = {};
  /// Sentences for whoever solves one instance. A study does not keep them.
  std::vector<std::string> warnings = {};
};

/// All that the rest of clrip knows of an algorithm. docs/extending.md lists what `search` must do.
struct Algorithm {
  std::string name = {};
  /// Part of every run's identity. Raise it whenever the result for a seed changes.
  int revision = 1;
  std::string summary = {};
  /// Its own parameters. Every algorithm also has `time_limit` and `threads`.
  std::vector<SettingSpec> parameters = {};
  bool supports_depot_capacities = false;
  /// Whether it heeds `fleet` and `max_route_length`. It then gets missing roads too, as ways that
  /// are longer than that limit. The pricer's `can_drive` covers all three.
  bool supports_fleets = false;
  /// Whether it heeds depots that are forced open or closed, and bounds on their number.
  bool supports_depot_rules = false;
  /// Whether it uses coordinates, which an instance with a distance matrix may lack.
  bool needs_positions = false;
  /// Whether it searches right up to the `checked_limit`. The others keep to the `working_limit`.
  bool is_exact = false;
  std::function<SearchResult(const Instance&, const Settings&, Random&, const Stop&, Trace&)>
      search = {};
  /// Optional. Rough seconds on one core, by which long runs start first and the time left is told.
  std::function<double(const Instance&, const Settings&)> effort = {};
  /// Optional. Says why parameters that are each in range do not go together.
  std::function<std::optional<std::string>(const Settings&)> find_conflict = {};
  /// Whether it heeds a vehicle type's `count`, and `max_routes`. The pricer knows no counts, so
  /// take the cost from `evaluate`. Without this flag it still runs under the model's `max_routes`,
  /// and fails if its plan has more.
  bool supports_counts = false;
  /// Whether its cost counts the model's terms: a route's through the pricer, and a depot's through
  /// DepotTerms.
  bool supports_terms = false;
  /// Whether it also keeps to their `max_each` and `max_total`. Those costs are `unlimited` above a
  /// `max_each`, and `evaluate` checks the totals.
  bool supports_term_limits = false;
};

}  // namespace clrip
