#include "engine/algorithms/exact/route_search.hpp"

#include <cassert>
#include <deque>

#include "clrip/pricer.hpp"
#include "engine/algorithms/exact/completion_table.hpp"
#include "engine/algorithms/exact/cut_tally.hpp"
#include "engine/algorithms/exact/reach_bound.hpp"
#include "engine/model/invariants.hpp"
#include "engine/model/reference_pricing.hpp"
#include "engine/support/order.hpp"
#include "engine/support/simd.hpp"

namespace clrip::exact {
namespace {

/// Keeps the recursion well inside a worker thread's stack.
constexpr std::size_t deepest_path = 1000;
/// Weighing one option takes about as long as so many steps of filling a table.
constexpr double table_steps_an_option = 30;
/// A table may take so many steps for each option that the search could weigh at its limit.
constexpr double affordable_steps_an_option = 15;
/// A margin that proved too small becomes so many times what would have been enough.
constexpr double margin_growth = 1.3;
/// A debug build checks the bounds of one path in this many. Checking all would double its time.
[[maybe_unused]] constexpr std::uint64_t paths_a_check = 8;

/// By how much a way through other retailers may undercut `shortest_ways`. That happens where legs
/// are rounded to the nearest whole number, each by up to a half.
double rounding_allowance(const Instance& instance) {
  const bool is_rounded_down =
      instance.model.metric == Metric::euclidean_round && !instance.distances;
  return is_rounded_down ? 0.5 * static_cast<double>(instance.retailers.size() + 3) : 0;
}

/// A depth-first search over paths that start at the depot. README.md proves its bounds.
///
/// At each path, it bounds the reduced cost of the routes that go on to each retailer, and skips
/// those whose bound reaches the threshold. The ReachBound needs no preparation, and does where the
/// search is short. A depot whose search takes longer than a CompletionTable would take to fill
/// gets one the next time, and then ever finer ones.
template <RoutePricer Pricer>
class PathSearch final : public RouteSearch {
 public:
  PathSearch(const Instance& instance, const CostFloor& cost_floor, const Distances& distances,
             const Distances& shortest, const Pricer& pricer, std::size_t vehicle,
             RisesWithLength rises)
      : instance_(instance),
        distances_(distances),
        ways_(has_rates ? shortest : distances),
        shortest_(shortest),
        pricer_(pricer),
        outer_(instance.model, outer_limit),
        longest_(outer_.reach() + rounding_allowance(instance)),
        floor_(cost_floor),
        loads_(loads_of(pricer, instance)),
        table_(floor_.plain_model(), floor_, ways_),
        places_(loads_.size()),
        // On a user's matrix, a route may get longer by leaving a retailer out.
        may_skip_losses_(has_rates && instance.distances == nullptr),
        relaxed_rises_(std::move(rises)),
        column_{.route = {}, .vehicle = vehicle} {
    for (const Retailer& retailer : instance.retailers)
      credits_.push_back(has_rates ? floor_.credit(retailer) : 0);
  }

  std::vector<std::size_t> aim_at(std::size_t depot, const Duals& duals, double threshold,
                                  std::uint64_t most_paths, SearchHistory& history,
                                  const Stop& stop) override {
    history_ = &history;
    most_paths_ = most_paths;
    stop_ = &stop;
    column_.route.depot = depot;
    home_ = distances_.depot_node(depot);
    prizes_ = duals.prizes[depot];
    toll_ = duals.toll(depot, column_.vehicle);
    const Duals own_cuts = duals.cuts_at(depot);
    tally_.reset(own_cuts, loads_.size());
    highest_threshold_ = std::max(threshold, 0.0);
    // Under capacity cuts, a route cannot vouch for the other orders of its retailers.
    greatest_loss_ = may_skip_losses_ && tally_.best_gain() == 0
                         ? highest_threshold_ + history.margin
                         : unlimited;
    choose_candidates();
    prepare_table(own_cuts);
    std::vector<std::size_t> firsts;
    for (const Candidate& candidate : candidates_) firsts.push_back(candidate.retailer);
    return firsts;
  }

  double explore(std::size_t first, double threshold, const Receiver& receive) override {
    assert(threshold <= highest_threshold_ && column_.route.retailers.empty());
    threshold_ = threshold;
    receive_ = &receive;
    paths_left_ = most_paths_;
    missed_ = unlimited;
    Option option = everyone_[places_[first]];
    const Path empty{.load = {}, .prize = -toll_};
    option.bound = has_table_ ? table_bound(empty, option) : -unlimited;
    if (option.bound < threshold) extend(empty, option, everyone_);
    return missed_;
  }

  [[nodiscard]] Column column_of(const Route& route) const override {
    typename Pricer::Load load;
    for (const std::size_t stop : route.retailers) load = load + loads_[stop];
    const double length =
        distances_.path(route.retailers) + distances_.depot_legs(route.depot, route.retailers);
    return {route, is_allowed(route, load.demand, length) ? pricer_.cost(load, length) : unlimited,
            column_.vehicle};
  }

 private:
  static constexpr bool has_rates = !std::is_same_v<Pricer, DistancePricer>;
  using Table = CompletionTable<has_rates ? LinearFloors::most : 1>;

  struct Path {
    typename Pricer::Load load;
    double length = 0;  ///< Without the way home.
    double prize = 0;
    double credit = 0;
  };

  /// What the path of one depth may do next. Its memory is reused by the next such path.
  struct Level {
    std::vector<Option> options;  ///< By rising worth.
    std::vector<std::pair<double, const Option*>> most_promising_first;
  };

  /// The check itself decides about a route that is within rounding of a limit.
  [[nodiscard]] bool is_allowed(const Route& route, double demand, double length) const {
    const double used = outer_.with_service(length, route.retailers.size());
    return pricer_.can_drive(demand, used) ||
           (outer_.can_drive(demand, used) &&
            breaches_of(instance_.model, summarise(instance_, route)).empty());
  }

  /// Whether this retailer adds so much more to a route's floor than it earns that the route need
  /// not be tried. The same route without it is tried, and vouches for it; see `report`.
  [[nodiscard]] bool is_a_loss(const Option& option) const {
    return has_rates && option.demand * (option.least_rate - option.worth) >= greatest_loss_;
  }

  /// Whether a path of this length that ends at `last` cannot take in the retailer and get home.
  [[nodiscard]] bool is_out_of_reach(double length, std::size_t last, std::size_t retailer) const {
    return length + shortest_(last, retailer) + shortest_(retailer, home_) > longest_;
  }

  void choose_candidates() {
    candidates_.clear();
    for (std::size_t i = 0; i < loads_.size(); ++i) {
      const double demand = loads_[i].demand;
      if (!outer_.can_carry(demand) || is_out_of_reach(outer_.with_service(0, 1), home_, i))
        continue;
      const double prize = prizes_[i] + credits_[i];
      const double worth = has_rates ? (prize + tally_.best_gain()) / demand : 0;
      const Candidate candidate{i, demand, prize, worth, ways_(home_, i), ways_(i, home_)};
      if (!is_a_loss(option_of(candidate, 0))) candidates_.push_back(candidate);
    }
    sort_rising(candidates_, &Candidate::worth);
    everyone_.clear();
    for (const Candidate& candidate : candidates_) {
      places_[candidate.retailer] = everyone_.size();
      everyone_.push_back(option_of(candidate, everyone_.size()));
    }
  }

  [[nodiscard]] Option option_of(const Candidate& candidate, std::size_t place) const {
    return {.place = static_cast<SiteIndex>(place),
            .retailer = static_cast<SiteIndex>(candidate.retailer),
            .demand = candidate.demand,
            .worth = candidate.worth,
            .leg = candidate.way_out,
            .way_home = candidate.way_home,
            .least_rate = floor_.rate(candidate.round_trip())};
  }

  void prepare_table(const Duals& duals) {
    const double last_work = table_steps_an_option * std::exchange(history_->options_weighed, 0);
    if (history_->tables <= Table::finest &&
        table_.work_for(candidates_, history_->tables) < last_work)
      ++history_->tables;
    // The distance objective has no other bound.
    history_->tables = std::max<std::size_t>(history_->tables, has_rates ? 0 : 1);
    std::size_t tables = history_->tables;
    // A search that must be short does not repay a fine table.
    const auto options = static_cast<double>(candidates_.size());
    const double affordable =
        affordable_steps_an_option * options * options * static_cast<double>(most_paths_);
    const auto is_too_fine = [&] {
      return table_.work_for(candidates_, tables - 1) >= (tables > 1 ? affordable : unlimited);
    };
    while (tables > 0 && is_too_fine()) --tables;
    has_table_ = tables > 0 && table_.fill(candidates_, duals, tables - 1, *stop_);
  }

  [[nodiscard]] std::size_t last_node() const {
    return column_.route.retailers.empty() ? home_ : column_.route.retailers.back();
  }

  /// Appends a stop to the path, reports the route that goes home from there, and then tries each
  /// next stop.
  void extend(Path path, const Option& next, const std::vector<Option>& inherited) {
    std::vector<std::size_t>& stops = column_.route.retailers;
    if (history_->paths % 64 == 0 && stop_->reached()) paths_left_ = 0;
    if (paths_left_ == 0 || stops.size() == deepest_path) {
      missed_ = std::min(missed_, next.bound);
      return;
    }
    --paths_left_;
    ++history_->paths;
    const std::size_t stop = next.retailer;
    assert(std::ranges::count(stops, stop) == 0);
    path = {path.load + loads_[stop], path.length + distances_(last_node(), stop),
            path.prize + prizes_[stop] + tally_.gain(stop), path.credit + credits_[stop]};
    stops.push_back(stop);
    tally_.enter(stops);
    if (has_table_) table_.memory().enter(next.place);

    const double shortest = path.length + next.way_home;
    const double floor = has_rates ? floor_.cycle_cost(floor_.rate(shortest) * path.load.demand) +
                                         floor_.stock_cost(path.load.demand)
                                   : pricer_.floor(path.load.demand, shortest);
    const double base = floor - path.prize - path.credit;
    assert(history_->paths % paths_a_check != 1 ||
           is_below_reduced_cost(std::max(base, next.bound), path));
    if (base < threshold_) report(path, base);
    if (levels_.size() < stops.size()) levels_.emplace_back();
    Level& level = levels_[stops.size() - 1];
    inherit(inherited, path, level.options);
    if (has_rates && !has_table_) {
      reach_.narrow(
          {path.load.demand, outer_.room_beside(path.load.demand), floor_.rate(shortest), base},
          threshold_, level.options);
    }
    rank(path, level);
    for (const auto& [key, option] : level.most_promising_first) {
      if (option->bound < threshold_ && !has_shorter_order(path, *option))
        extend(path, *option, level.options);
    }

    if (has_table_) table_.memory().leave(next.place);
    tally_.leave(stops);
    stops.pop_back();
  }

  /// For debug checks: a bound on the path's completions must hold for the one that goes home now.
  [[nodiscard]] bool is_below_reduced_cost(double bound, const Path& path) const {
    const double cost = pricer_.cost(path.load, path.length + distances_(last_node(), home_));
    if (bound <= cost - path.prize) return true;
    double size = std::abs(cost) + std::abs(path.prize) + path.credit;
    for (const double prize : prizes_) size += std::abs(prize);
    return is_at_most(bound, cost - path.prize, size);
  }

  /// Prices the route that goes home from the path's end. `base` is a floor under its reduced cost.
  /// The routes that add a retailer who `is_a_loss` are never tried, so it answers for those too.
  void report(const Path& path, double base) {
    const double length = path.length + distances_(last_node(), home_);
    column_.cost = relaxed_rises_ ? 0 : pricer_.cost(path.load, length);
    if ((relaxed_rises_ || column_.cost - path.prize < threshold_) && length != no_road &&
        is_allowed(column_.route, path.load.demand, length))
      threshold_ = (*receive_)(column_, column_.cost - path.prize);
    if (base + greatest_loss_ >= threshold_) return;
    missed_ = std::min(missed_, base + greatest_loss_);
    history_->margin =
        std::max(history_->margin, margin_growth * (threshold_ - highest_threshold_ - base));
  }

  /// Keeps the options that still fit, and are no loss. One that fails is never offered to a longer
  /// path either.
  void inherit(const std::vector<Option>& inherited, const Path& path, std::vector<Option>& kept) {
    const std::size_t last = last_node();
    history_->options_weighed += static_cast<double>(inherited.size());
    kept.resize(inherited.size());
    auto end = kept.begin();
    ways_.with_lookup([&](const auto between) {
      for (Option option : inherited) {
        option.leg = between(last, option.retailer);
        option.least_rate = floor_.rate(path.length + option.leg + option.way_home);
        option.bound = -unlimited;
        *end = option;
        // Who stays cannot be predicted, so this has no branch on it.
        end += static_cast<int>(option.retailer != last) & static_cast<int>(!is_a_loss(option)) &
               static_cast<int>(outer_.can_carry(path.load.demand + option.demand));
      }
    });
    kept.erase(end, kept.end());
    if (longest_ == unlimited) return;
    const double used = outer_.with_service(path.length, column_.route.retailers.size() + 1);
    std::erase_if(
        kept, [&](const Option& option) { return is_out_of_reach(used, last, option.retailer); });
  }

  /// Lists the options that may lead to a route below the threshold: by their bounds where a table
  /// gives those, and otherwise the nearest first.
  void rank(const Path& path, Level& level) const {
    if (has_table_) {
      vectorised([&] {
        for (Option& option : level.options) option.bound = table_bound(path, option);
      });
    }
    level.most_promising_first.clear();
    for (Option& option : level.options) {
      if (option.bound < threshold_)
        level.most_promising_first.emplace_back(has_table_ ? option.bound : option.leg, &option);
    }
    std::ranges::sort(level.most_promising_first);
  }

  [[nodiscard]] double table_bound(const Path& path, const Option& next) const {
    const double rest = table_.bound(next.place, path.length + next.leg,
                                     path.load.demand + next.demand, next.least_rate);
    return rest - path.prize - path.credit - candidates_[next.place].prize -
           tally_.gain(next.retailer);
  }

  /// Whether another order of the path's stops reaches `next` by a shorter way, so that this order
  /// can be skipped. It tries reversing the path's end (with symmetric distances only), moving the
  /// last stop earlier, and moving an earlier stop to the end. A shorter way counts only where a
  /// shorter route is known to be no dearer.
  [[nodiscard]] bool has_shorter_order(const Path& path, const Option& next) const {
    const std::vector<std::size_t>& stops = column_.route.retailers;
    const auto node = [&](std::size_t i) { return i == 0 ? home_ : stops[i - 1]; };
    const auto detour = [&](std::size_t from, std::size_t via, std::size_t to) {
      return distances_(from, via) + distances_(via, to) - distances_(from, to);
    };
    const std::size_t last = stops.back();
    const double leg = distances_(last, next.retailer);
    const double without_last = detour(node(stops.size() - 1), last, next.retailer);
    double saving = 0;
    for (std::size_t i = 1; i < stops.size(); ++i) {
      const double reversed = distances_(node(i - 1), node(i)) + leg -
                              distances_(node(i - 1), last) - distances_(node(i), next.retailer);
      const double last_earlier = without_last - detour(node(i - 1), last, node(i));
      const double this_later =
          detour(node(i - 1), node(i), node(i + 1)) - detour(last, node(i), next.retailer);
      saving =
          std::max({saving, distances_.is_symmetric() ? reversed : 0, last_earlier, this_later});
    }
    const double closed = path.length + leg + next.way_home;
    if (!(saving > 1e-12 * closed)) return false;
    const double demand = path.load.demand + next.demand;
    if (relaxed_rises_) return relaxed_rises_(closed - saving, demand);
    return !has_rates || floor_.rises_with_length(closed - saving, demand);
  }

  const Instance& instance_;
  const Distances& distances_;
  const Distances& ways_;  ///< For bounds, since a way round may be shorter than the direct one.
  const Distances& shortest_;
  Pricer pricer_;
  RouteLimits outer_;  ///< A path is given up only past these.
  double longest_;  ///< A path that cannot get home within this, by the shortest ways, is given up.
  CostFloor floor_;
  std::vector<typename Pricer::Load> loads_;
  std::vector<double> credits_;
  Table table_;
  ReachBound reach_;
  std::vector<std::size_t> places_;  ///< Of each retailer that is a candidate.
  bool may_skip_losses_;
  RisesWithLength relaxed_rises_;  ///< Set where the instance is a relaxation.

  // The depot aimed at.
  SearchHistory* history_ = nullptr;
  const Stop* stop_ = nullptr;
  std::uint64_t most_paths_ = 0;
  std::size_t home_ = 0;
  std::span<const double> prizes_;
  double toll_ = 0;
  CutTally tally_;
  std::vector<Candidate> candidates_;  ///< By rising worth.
  std::vector<Option> everyone_;       ///< The same, as the options of an empty path.
  double highest_threshold_ = 0;
  double greatest_loss_ = 0;
  bool has_table_ = false;

  // The search under way.
  double threshold_ = 0;
  const Receiver* receive_ = nullptr;
  std::uint64_t paths_left_ = 0;
  double missed_ = unlimited;
  Column column_;
  std::deque<Level> levels_;
};

}  // namespace

std::unique_ptr<RouteSearch> make_route_search(const Instance& instance,
                                               const CostFloor& cost_floor,
                                               const Distances& distances,
                                               const Distances& shortest, std::size_t vehicle,
                                               RisesWithLength rises) {
  // A proof must price the routes that are within rounding of a limit too. The pricer of
  // `with_pricer` may refuse those.
  return with_one_vehicle_pricer(
      instance.model,
      [&]<RoutePricer Pricer>(const Pricer& pricer) -> std::unique_ptr<RouteSearch> {
        return std::make_unique<PathSearch<Pricer>>(instance, cost_floor, distances, shortest,
                                                    pricer, vehicle, std::move(rises));
      });
}

}  // namespace clrip::exact
