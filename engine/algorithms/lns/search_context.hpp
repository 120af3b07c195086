#pragma once

#include "clrip/depot_terms.hpp"
#include "engine/algorithms/lns/annealer.hpp"
#include "engine/algorithms/lns/race.hpp"

namespace clrip::lns {

/// A set of depots with the best solution known for it.
struct Candidate {
  DepotSet depots;
  Solution solution;
  double cost = unlimited;  ///< So one that is not feasible sorts last.

  [[nodiscard]] bool is_feasible() const { return cost < unlimited; }
};

/// Puts the candidate in a field that has one for each set of depots, and returns its place. Where
/// the field has that set already, the better solution stays.
std::size_t enter(std::vector<Candidate>& field, Candidate candidate);

/// What the phases of a search share: the budget, an annealer for each thread, the routes that they
/// have seen, and the best solution so far.
class SearchContext {
 public:
  /// All the arguments must outlive it.
  SearchContext(const Instance& instance, const Parameters& parameters, Random& random,
                const Stop& stop, Trace& trace);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const Distances& distances() const { return distances_; }
  [[nodiscard]] const Neighbours& neighbours() const { return neighbours_; }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const DepotSets& sets() const { return sets_; }
  [[nodiscard]] const Candidate& best() const { return best_; }
  [[nodiscard]] const SideRows& rows() const { return rows_; }
  /// As the last `measure_scale` found it.
  [[nodiscard]] bool is_crowded() const { return scale_.is_crowded; }

  [[nodiscard]] bool lacks_roads() const { return !softened_.empty(); }

  /// The start, as far as a cooling can hold it: each retailer once, and no route above the largest
  /// vehicle's capacity. A feasible start is admitted. Without one, the solution is empty.
  Candidate admit_start();

  /// Whether routes are kept for set partitioning.
  [[nodiscard]] bool keeps_routes() const;
  RoutePool& routes() { return routes_; }
  Budget& budget() { return budget_; }
  Random& random() { return random_; }

  /// Must come before the first cooling.
  void measure_scale(const DepotSet& depots, const Solution& solution = {});

  /// The set with the depots that must open beside it, and with all that are so cheap that a
  /// cooling can open and close them by itself. The cheap ones stay out unless the rules allow them
  /// all.
  [[nodiscard]] DepotSet with_cheap_depots(const DepotSet& depots) const;

  /// A whole cooling from this start. `heat` scales its first temperature.
  Cooling plan(const DepotSet& depots, const Solution& start, double heat = 1);

  /// A random strength for Cooling::squeeze, where the best solution could only just do with a
  /// route fewer.
  std::optional<double> draw_squeeze();

  /// Does the coolings as one wave.
  std::vector<Cooled> cool(std::span<const Cooling> coolings, Effort effort);

  /// The same for whole solutions, each of which is returned as `admit` has it. A cooling that
  /// found nothing feasible gives its last solution.
  std::vector<Candidate> improve(std::span<const Cooling> coolings, Effort effort);

  /// Notes a feasible solution, and returns it with the depots that it really uses and the cheap
  /// ones. It adds the depots' terms, and may yet find a term's limit broken.
  Candidate admit(Solution solution, double route_cost);

  /// The same for routes that were priced apart, and may now get better vehicles.
  Candidate admit_joined(Solution solution, double route_cost);

  /// The annealer of this member of the crew, who must be the caller.
  Annealer& annealer(std::size_t member);

 private:
  SeriesPoint moment();
  void record(std::span<const Cooled> wave, const SeriesPoint& before);
  [[nodiscard]] bool is_cheap(std::size_t depot) const;
  [[nodiscard]] double cost_under_terms(const Solution& solution, double without_depot_terms) const;

  const Instance& instance_;
  const Parameters& parameters_;
  Random& random_;
  Trace& trace_;
  Distances distances_;
  std::vector<Distances> softened_;
  Neighbours neighbours_;
  std::optional<Origins> origins_;
  SideRows rows_;
  DepotSets sets_;
  DepotTerms depot_terms_;
  std::vector<std::unique_ptr<Annealer>> annealers_;
  Budget budget_;
  Scale scale_;
  RoutePool routes_;
  Candidate best_;
};

}  // namespace clrip::lns
