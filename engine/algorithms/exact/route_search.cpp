#include "engine/algorithms/exact/route_search.hpp"

#include <deque>
#include <numeric>

#include "engine/algorithms/exact/cost_floor.hpp"
#include "engine/model/pricers.hpp"

namespace clrip::exact {
namespace {

/// Keeps the recursion well inside a worker thread's stack.
constexpr std::size_t deepest_path = 1000;

/// A depth-first search over paths that start at the depot. docs/exact.md proves its bounds.
///
/// A "completion" of a path is a route that begins with it. The search reasons about a completion
/// through its rate, which is what a unit of demand pays for trips and orders (CostFloor::rate); a
/// longer route has a higher rate. At each path, the search bounds the reduced cost of all
/// completions. It then passes on to longer paths only those retailers that could be in a
/// completion below the threshold.
template <class Pricer>
class PathSearch final : public RouteSearch {
 public:
  PathSearch(const Instance& instance, const Distances& distances, const Pricer& pricer,
             const Stop& stop)
      : distances_(distances),
        shortest_(distances.shortest_ways(stop)),
        pricer_(pricer),
        floor_(instance),
        stop_(stop),
        loads_(loads_of(pricer, instance)) {
    for (const Retailer& retailer : instance.retailers) credits_.push_back(floor_.credit(retailer));
  }

  void aim_at(std::size_t depot, std::span<const double> prizes) override {
    column_.route.depot = depot;
    home_ = distances_.depot_node(depot);
    prizes_ = prizes;
    everyone_.clear();
    for (std::size_t i = 0; i < loads_.size(); ++i) {
      everyone_.push_back(
          {i, loads_[i].demand, (prizes[i] + credits_[i]) / loads_[i].demand, shortest_(i, home_)});
    }
    std::ranges::stable_sort(everyone_, {}, &Option::worth);
  }

  bool explore(std::size_t first, double threshold, std::uint64_t most_paths,
               const Receiver& receive) override {
    threshold_ = threshold;
    receive_ = &receive;
    paths_left_ = most_paths;
    column_.route.retailers.clear();
    return extend({}, first, everyone_);
  }

  [[nodiscard]] double cost_of(const Route& route) const override {
    typename Pricer::Load load;
    for (const std::size_t stop : route.retailers) load = load + loads_[stop];
    return pricer_.cost(load, distances_.path(route.retailers) +
                                  distances_.depot_legs(route.depot, route.retailers));
  }

  [[nodiscard]] std::uint64_t paths_explored() const override { return paths_; }

  [[nodiscard]] double shortest_round_trip(std::size_t depot, std::size_t retailer) const override {
    return shortest_.depot_legs(depot, {&retailer, 1});
  }

 private:
  struct Path {
    typename Pricer::Load load;
    double length = 0;  ///< Without the way home.
    double prize = 0;
    double credit = 0;
  };

  /// A retailer that a path may still take. Its `worth` is its prize and credit for each unit of
  /// its demand. So on a route of a given rate, it lowers the bound by `demand * (worth - rate)`.
  struct Option {
    std::size_t retailer = 0;
    double demand = 0;
    double worth = 0;
    double way_home = 0;
    double least_rate = 0;  ///< Of a completion that includes it.
    double bound = 0;       ///< On the reduced cost of such a completion.
  };

  /// A rate at which the bound may drop, because the retailer `joining` comes into reach. `bound`
  /// holds for completions of exactly this rate, and `bound_from_here` for this rate or higher.
  struct Step {
    double rate = 0;
    const Option* joining = nullptr;
    double bound = 0;
    double bound_from_here = 0;
  };

  /// What `narrow` leaves for the path of one depth. Its memory is reused by the next such path.
  struct Level {
    std::vector<Option> options;  ///< By rising worth.
    std::vector<const Option*> nearest_first;
  };

  /// Appends `stop` to the path, reports the route that goes home from there if it is below the
  /// threshold, and then tries each next stop. Returns false if the search had to give up.
  bool extend(Path path, std::size_t stop, const std::vector<Option>& inherited) {
    std::vector<std::size_t>& stops = column_.route.retailers;
    if (paths_left_-- == 0 || stops.size() == deepest_path ||
        (++paths_ % 64 == 0 && stop_.reached()))
      return false;
    path = {path.load + loads_[stop],
            path.length + distances_(stops.empty() ? home_ : stops.back(), stop),
            path.prize + prizes_[stop], path.credit + credits_[stop]};
    stops.push_back(stop);
    // No completion has a lower rate than the shortest way home gives. `base` is the bound at that
    // rate, before any further retailer is counted.
    const double least_rate = floor_.rate(path.length + shortest_(stop, home_));
    const double base = floor_.cycle_cost(least_rate * path.load.demand) - path.prize - path.credit;
    if (base < threshold_) {
      column_.cost = pricer_.cost(path.load, path.length + distances_(stop, home_));
      if (column_.cost - path.prize < threshold_)
        threshold_ = (*receive_)(column_, column_.cost - path.prize);
    }
    if (levels_.size() < stops.size()) levels_.emplace_back();
    Level& level = levels_[stops.size() - 1];
    narrow(inherited, path, least_rate, base, level);
    for (const Option* next : level.nearest_first) {
      if (next->bound >= threshold_ || has_shorter_order(path, *next)) continue;
      if (!extend(path, next->retailer, level.options)) return false;
    }
    stops.pop_back();
    return true;
  }

  /// Fills `level` with those of the `inherited` retailers that are still worth adding to this
  /// path. `rate` and `base` are the path's least rate and its bound at that rate.
  ///
  /// A retailer must pass three tests. First, it must fit the route's capacity. Second, some
  /// completion must have a bound below the threshold; if none has, `nearest_first` stays empty and
  /// the path is abandoned. Third, the same must hold of the completions that include this
  /// retailer. Those are at least as long as the detour to it, so only rates from its `least_rate`
  /// up count. A retailer that fails is never offered to a longer path either.
  void narrow(const std::vector<Option>& inherited, const Path& path, double rate, double base,
              Level& level) {
    const std::size_t last = column_.route.retailers.back();
    const double demand = path.load.demand;
    level.options.clear();
    level.nearest_first.clear();
    for (Option option : inherited) {
      if (option.retailer == last || !pricer_.can_carry(demand + option.demand)) continue;
      option.least_rate =
          floor_.rate(path.length + shortest_(last, option.retailer) + option.way_home);
      level.options.push_back(option);
    }
    if (bound_each_rate(level.options, demand, rate, base) >= threshold_) return;
    for (Option& option : level.options) {
      // The least bound from this retailer's rate up is either at that very rate, which we reach by
      // climbing from the step below it, or at one of the steps above. The steps count only gains,
      // so if the retailer makes a loss even at its least rate, we add that loss.
      const auto above = std::ranges::upper_bound(steps_.begin() + 1, steps_.end(),
                                                  option.least_rate, {}, &Step::rate);
      const double at_its_rate = above[-1].bound + (option.least_rate - above[-1].rate) * demand;
      option.bound =
          std::min(at_its_rate, above == steps_.end() ? unlimited : above->bound_from_here) +
          option.demand * std::max(0.0, option.least_rate - option.worth);
    }
    std::erase_if(level.options, [&](const Option& option) { return option.bound >= threshold_; });
    for (const Option& option : level.options) level.nearest_first.push_back(&option);
    std::ranges::sort(level.nearest_first, {}, [&](const Option* option) {
      return std::pair(distances_(last, option->retailer), option->retailer);
    });
  }

  /// Bounds the reduced cost of the path's completions as a function of their final rate. Leaves
  /// that function in `steps_`, and returns its minimum.
  ///
  /// Suppose that the route ends at rate r. The path's own `demand` then pays `(r - rate) * demand`
  /// on top of `base`. In return, the route can reach the retailers whose `least_rate` is at most
  /// r, and at best it takes all of those whose `worth` is above r. For example, a retailer with
  /// least rate 2 and worth 5 gains nothing below r = 2, gains 3 for each unit of demand at r = 2,
  /// and gains less and less until r = 5.
  ///
  /// So the bound rises with r, except that it drops where a retailer comes into reach. Its minimum
  /// is therefore at the path's own rate or at one of those drops. One sweep visits them in rising
  /// order, and keeps running sums over the retailers that gain.
  double bound_each_rate(const std::vector<Option>& options, double demand, double rate,
                         double base) {
    steps_.assign(1, {rate, nullptr, base});
    for (const Option& option : options) {
      if (option.least_rate < option.worth) steps_.push_back({option.least_rate, &option});
    }
    std::ranges::sort(steps_.begin() + 1, steps_.end(), {},
                      [](const Step& step) { return std::pair(step.rate, step.joining); });
    double prizes = 0;
    double demands = 0;
    double best_worth = 0;
    auto leaving = options.begin();
    for (Step& step : std::span(steps_).subspan(1)) {
      prizes += step.joining->worth * step.joining->demand;
      demands += step.joining->demand;
      best_worth = std::max(best_worth, step.joining->worth);
      // Take out the retailers that no longer gain at this rate; `options` is sorted by worth. The
      // loop cannot run off the end, because the joining retailer's worth is above the rate.
      for (; leaving->worth < step.rate; ++leaving) {
        if (leaving->least_rate >= leaving->worth) continue;
        prizes -= leaving->worth * leaving->demand;
        demands -= leaving->demand;
      }
      // The route has only so much room, and no unit of it gains more than the best worth allows.
      const double gain = std::min(prizes - step.rate * demands,
                                   pricer_.room_beside(demand) * (best_worth - step.rate));
      step.bound = base + (step.rate - rate) * demand - gain;
    }
    double least = unlimited;
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      step->bound_from_here = least = std::min(least, step->bound);
    }
    return least;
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
    return saving > 1e-12 * closed &&
           floor_.rises_with_length(closed - saving, path.load.demand + next.demand);
  }

  const Distances& distances_;
  Distances shortest_;  ///< For bounds, since a way round may be shorter than the direct one.
  Pricer pricer_;
  CostFloor floor_;
  const Stop& stop_;
  std::vector<typename Pricer::Load> loads_;
  std::vector<double> credits_;

  std::size_t home_ = 0;
  std::span<const double> prizes_;
  std::vector<Option> everyone_;
  double threshold_ = 0;
  const Receiver* receive_ = nullptr;
  std::uint64_t paths_left_ = 0;
  std::uint64_t paths_ = 0;
  Column column_;
  std::deque<Level> levels_;
  std::vector<Step> steps_;
};

}  // namespace

std::unique_ptr<RouteSearch> make_route_search(const Instance& instance, const Distances& distances,
                                               const Stop& stop) {
  return with_pricer(
      instance.model, [&]<class Pricer>(const Pricer& pricer) -> std::unique_ptr<RouteSearch> {
        return std::make_unique<PathSearch<Pricer>>(instance, distances, pricer, stop);
      });
}

}  // namespace clrip::exact
