#include "engine/algorithms/eea/descent.hpp"

#include <memory>

#include "engine/algorithms/eea/descent_plan.hpp"
#include "engine/algorithms/lns/neighbours.hpp"
#include "engine/support/order.hpp"

namespace clrip::eea {
namespace {

/// Remembers recent keys. A new one may push an older one out.
class RecentKeys {
 public:
  [[nodiscard]] bool has(std::uint64_t key) const { return keys_[slot_of(key)] == key; }
  void add(std::uint64_t key) { keys_[slot_of(key)] = key; }

 private:
  static constexpr unsigned bits = 15;
  static std::size_t slot_of(std::uint64_t key) { return key >> (64U - bits); }

  std::vector<std::uint64_t> keys_ = std::vector<std::uint64_t>(std::size_t{1} << bits);
};

/// A run's children share most of their routes. So this remembers the pairs of routes between which
/// no move gains, and the plans that it has ended on, and does not look at them again.
template <class Pricer>
class Descent {
 public:
  Descent(const OperatorContext& context, const Pricer& pricer)
      : instance_(context.instance),
        distances_(context.distances),
        neighbours_(instance_, distances_),
        reach_(context.settings.count("descent_neighbours")),
        plan_(context, pricer) {}

  void improve(WritableGenes depots, WritableGenes order, ChildPricing& pricing) {
    plan_.assign(pricing.routes(depots, order));
    bool has_gained = false;
    for (bool goes_on = !settled_.has(plan_key()); goes_on;) {
      goes_on = false;
      for (std::size_t tour = 0; tour < plan_.spare() && !is_spent(pricing); ++tour)
        goes_on |= move_stops_of(tour);
      goes_on = goes_on || (!is_spent(pricing) && move_routes());
      has_gained |= goes_on;
    }
    settled_.add(plan_key());
    if (has_gained) write(depots, order);
  }

 private:
  using Plan = DescentPlan<Pricer>;
  using Tour = typename Plan::Tour;
  using Pieces = typename Plan::Pieces;

  /// The most stops that move together.
  static constexpr std::size_t longest_string = 3;
  static constexpr std::size_t no_depot = max_depots;

  /// As many moves as there are retailers count as one evaluation, which takes about as long.
  bool is_spent(ChildPricing& pricing) {
    pricing.count(moves_ / instance_.retailers.size());
    moves_ %= instance_.retailers.size();
    return pricing.should_stop();
  }

  [[nodiscard]] std::uint64_t plan_key() const {
    std::uint64_t key = 0;
    for (std::size_t tour = 0; tour < plan_.spare(); ++tour)
      key += plan_[tour].size() == 0 ? 0 : plan_[tour].digest;
    return key;
  }

  [[nodiscard]] std::uint64_t pair_key(std::size_t first, std::size_t second) const {
    return 2 * plan_[first].digest + plan_[second].digest;
  }

  [[nodiscard]] auto near(std::size_t stop) const {
    const auto all = neighbours_.of(stop);
    return all.first(std::min(all.size(), reach_ + 1));  // The first is the stop itself.
  }

  /// Tries the moves that bring one of the tour's stops next to a neighbour, or cut the tour there.
  bool move_stops_of(std::size_t tour) {
    bool has_gained = false;
    seen_.clear();
    for (std::size_t place = 1; place <= plan_[tour].size(); ++place) {
      const std::size_t stop = plan_[tour].at(place);
      for (const std::size_t other : near(stop)) {
        const std::size_t second = plan_.tour_of(other);
        const std::uint64_t key = pair_key(tour, second);
        if (settled_.has(key)) continue;
        seen_.push_back(key);
        const std::size_t there = plan_.place_of(other);
        const bool gains = other == stop    ? cut(tour, place)
                           : second == tour ? move_within(tour, place, there)
                                            : move_between(tour, place, second, there);
        has_gained |= gains;
        if (gains) break;
      }
    }
    if (has_gained) return true;
    for (const std::uint64_t key : seen_) settled_.add(key);
    return false;
  }

  /// Makes a new route of the stop, or of the stops from it on.
  bool cut(std::size_t tour, std::size_t i) {
    const Tour& a = plan_[tour];
    const std::size_t end = a.size();
    const std::size_t depot = a.route.depot;
    return i > 1 &&
           (try_two(tour, {{a, 1, i - 1}}, plan_.spare(), depot, {{a, i, end}}) ||
            try_two(tour, {{a, 1, i - 1}, {a, i + 1, end}}, plan_.spare(), depot, {{a, i, i}}));
  }

  /// 2-opt, and Or-opt with the string that starts at place `i`.
  bool move_within(std::size_t tour, std::size_t i, std::size_t j) {
    const Tour& a = plan_[tour];
    const std::size_t end = a.size();
    const auto [low, high] = std::minmax(i, j);
    if (try_one(tour, {{a, 1, low}, {a, low + 1, high, true}, {a, high + 1, end}}) ||
        try_one(tour, {{a, 1, low - 1}, {a, low, high - 1, true}, {a, high, end}}))
      return true;
    for (std::size_t last = i; last < i + longest_string && last <= end && last != j; ++last) {
      for (const bool goes_before : {false, true}) {
        const typename Plan::Piece string{a, i, last, goes_before};
        const std::size_t k = goes_before ? j - 1 : j;
        if (j < i ? try_one(tour, {{a, 1, k}, string, {a, k + 1, i - 1}, {a, last + 1, end}})
                  : try_one(tour, {{a, 1, i - 1}, {a, last + 1, k}, string, {a, k + 1, end}}))
          return true;
      }
    }
    return false;
  }

  /// Puts the string that starts at place `i` next to the stop at `j`, alone or in exchange for the
  /// string that is there. Then tries 2-opt*, in which the routes exchange their ends.
  bool move_between(std::size_t first, std::size_t i, std::size_t second, std::size_t j) {
    const Tour& a = plan_[first];
    const Tour& b = plan_[second];
    const std::size_t a_end = a.size();
    const std::size_t b_end = b.size();
    const auto attempt = [&](Pieces new_a, Pieces new_b) {
      return try_two(first, new_a, second, b.route.depot, new_b);
    };
    for (std::size_t last = i; last < i + longest_string && last <= a_end; ++last) {
      for (std::size_t taken = 0; taken < longest_string; ++taken) {
        if (j + taken <= b_end &&
            attempt({{a, 1, i - 1}, {b, j + 1, j + taken}, {a, last + 1, a_end}},
                    {{b, 1, j}, {a, i, last}, {b, j + taken + 1, b_end}}))
          return true;
        if (taken < j && attempt({{a, 1, i - 1}, {b, j - taken, j - 1, true}, {a, last + 1, a_end}},
                                 {{b, 1, j - taken - 1}, {a, i, last, true}, {b, j, b_end}}))
          return true;
      }
    }
    return attempt({{a, 1, i - 1}, {b, j, j}, {a, i + 1, a_end}},
                   {{b, 1, j - 1}, {a, i, i}, {b, j + 1, b_end}}) ||
           attempt({{a, 1, i - 1}, {b, j + 1, b_end}}, {{b, 1, j}, {a, i, a_end}}) ||
           attempt({{b, j + 1, b_end, true}, {a, i + 1, a_end}}, {{b, 1, j}, {a, 1, i, true}}) ||
           attempt({{a, 1, i - 1}, {b, 1, j - 1, true}}, {{a, i, a_end, true}, {b, j, b_end}});
  }

  bool try_one(std::size_t tour, Pieces pieces) {
    ++moves_;
    const std::size_t depot = plan_[tour].route.depot;
    return plan_.length_of(depot, pieces) < plan_[tour].length * (1 - 1e-10) &&
           plan_.improve_by({{tour, Plan::route_of(depot, pieces)}});
  }

  /// The tests go from the quickest to the slowest. `new_b` is not empty.
  bool try_two(std::size_t first, Pieces new_a, std::size_t second, std::size_t b_depot,
               Pieces new_b) {
    ++moves_;
    const Pricer& pricer = plan_.pricer();
    const double a_demand = Plan::demand_of(new_a);
    const double b_demand = Plan::demand_of(new_b);
    if (!pricer.can_carry(std::max(a_demand, b_demand))) return false;
    const std::size_t a_depot = plan_[first].route.depot;
    const double a_length = plan_.length_of(a_depot, new_a);
    const double b_length = plan_.length_of(b_depot, new_b);
    const double to_beat = plan_[first].cost + plan_[second].cost - plan_.least_gain();
    const bool is_gone = Plan::is_empty(new_a);
    if (pricer.floor(b_demand, b_length) + (is_gone ? 0 : pricer.floor(a_demand, a_length)) >=
        to_beat)
      return false;
    return pricer.cost(plan_.load_of(new_b), b_length) +
                   (is_gone ? 0 : pricer.cost(plan_.load_of(new_a), a_length)) <
               to_beat &&
           plan_.improve_by(
               {{first, Plan::route_of(a_depot, new_a)}, {second, Plan::route_of(b_depot, new_b)}});
  }

  /// A route as a depot would serve it: the same ring of stops, entered at the best place.
  struct Offer {
    double cost = 0;
    std::size_t entry = 1;
  };

  Offer offer_of(const Tour& tour, std::size_t depot) {
    const std::size_t end = tour.size();
    double shortest = unlimited;
    std::size_t entry = 1;
    for (std::size_t place = 1; place <= end; ++place, ++moves_) {
      const double length = plan_.length_of(depot, {{tour, place, end}, {tour, 1, place - 1}});
      entry = length < shortest ? place : entry;
      shortest = std::min(shortest, length);
    }
    return {plan_.pricer().cost(tour.up_to[end], shortest), entry};
  }

  /// Closes at most one depot and opens at most one, and gives each route its best open depot.
  bool move_routes() {
    const std::size_t depots = instance_.depots.size();
    tours_.clear();
    offers_.clear();
    is_open_.assign(depots, false);
    for (std::size_t tour = 0; tour < plan_.spare(); ++tour) {
      if (plan_[tour].size() == 0) continue;
      tours_.push_back(tour);
      is_open_[plan_[tour].route.depot] = true;
      for (std::size_t depot = 0; depot < depots; ++depot)
        offers_.push_back(offer_of(plan_[tour], depot));
    }
    std::vector<std::size_t> open = {no_depot};
    std::vector<std::size_t> closed = {no_depot};
    double spent = 0;
    for (std::size_t depot = 0; depot < depots; ++depot) {
      (is_open_[depot] ? open : closed).push_back(depot);
      spent += is_open_[depot] ? opening_cost(depot) : 0;
    }

    double least = -plan_.least_gain();
    std::vector<std::size_t> best_homes;
    for (const std::size_t closing : open) {
      const std::vector<std::size_t> homes = homes_without(closing);
      for (const std::size_t opening : closed) {
        double rise = opening_cost(opening) - opening_cost(closing);
        if (spent + rise > instance_.model.budget) continue;
        const auto home_of = [&](std::size_t i) {
          return cost_at(i, opening) < cost_at(i, homes[i]) ? opening : homes[i];
        };
        for (std::size_t i = 0; i < tours_.size(); ++i)
          rise += cost_at(i, home_of(i)) - plan_[tours_[i]].cost;
        if (!(rise < least)) continue;
        least = rise;
        best_homes.clear();
        for (std::size_t i = 0; i < tours_.size(); ++i) best_homes.push_back(home_of(i));
      }
    }

    std::vector<typename Plan::Change> changes;
    for (std::size_t i = 0; i < best_homes.size(); ++i) {
      const Tour& tour = plan_[tours_[i]];
      const std::size_t entry = offers_[i * depots + best_homes[i]].entry;
      changes.push_back({tours_[i], Plan::route_of(best_homes[i], {{tour, entry, tour.size()},
                                                                   {tour, 1, entry - 1}})});
    }
    return !changes.empty() && plan_.improve_by(std::move(changes));
  }

  [[nodiscard]] double opening_cost(std::size_t depot) const {
    return depot == no_depot ? 0 : instance_.depots[depot].opening_cost;
  }

  [[nodiscard]] double cost_at(std::size_t i, std::size_t depot) const {
    return depot == no_depot ? unlimited : offers_[i * is_open_.size() + depot].cost;
  }

  /// For each of `tours_`, its best among the other open depots.
  [[nodiscard]] std::vector<std::size_t> homes_without(std::size_t closing) const {
    std::vector<std::size_t> homes(tours_.size(), no_depot);
    for (std::size_t depot = 0; depot < is_open_.size(); ++depot) {
      if (!is_open_[depot] || depot == closing) continue;
      for (std::size_t i = 0; i < homes.size(); ++i)
        homes[i] = cost_at(i, depot) < cost_at(i, homes[i]) ? depot : homes[i];
    }
    return homes;
  }

  /// A genome holds no route's ends. The fullest routes go first, since `greedy` then most often
  /// finds that the next route's first stop does not fit.
  void write(WritableGenes depots, WritableGenes order) {
    tours_.clear();
    for (std::size_t tour = 0; tour < plan_.spare(); ++tour) tours_.push_back(tour);
    sort_falling(tours_, [&](std::size_t tour) { return plan_[tour].up_to.back().demand; });
    std::size_t place = 0;
    for (const std::size_t tour : tours_) {
      for (const std::size_t stop : plan_[tour].route.retailers) {
        depots[stop] = static_cast<SiteIndex>(plan_[tour].route.depot);
        order[place++] = static_cast<SiteIndex>(stop);
      }
    }
  }

  const Instance& instance_;
  const Distances& distances_;
  lns::Neighbours neighbours_;
  std::size_t reach_;
  Plan plan_;
  RecentKeys settled_;
  std::vector<std::uint64_t> seen_;
  std::size_t moves_ = 0;  ///< Tried, and not yet counted.

  std::vector<std::size_t> tours_;
  std::vector<Offer> offers_;  ///< For each of `tours_`, by depot.
  std::vector<bool> is_open_;
};

using Improver = std::function<void(WritableGenes, WritableGenes, ChildPricing&)>;

Improver make_descent(const OperatorContext& context) {
  return with_papers_pricer(context.instance.model, [&]<class Pricer>(const Pricer& pricer) {
    return Improver(std::bind_front(&Descent<Pricer>::improve,
                                    std::make_shared<Descent<Pricer>>(context, pricer)));
  });
}

}  // namespace

Operator descent_operator() {
  const auto call = [descent = Improver()](WritableGenes depots, WritableGenes order,
                                           ChildPricing& pricing, Random& /*random*/,
                                           const OperatorContext& context) mutable {
    if (!descent) descent = make_descent(context);
    descent(depots, order, pricing);
  };
  return {"descent",
          "moves stops within and between routes, and routes between depots, while that gains",
          ChildSearch{call},
          {{"descent_neighbours", SettingSpec::Type::integer, std::int64_t{12},
            "how many of a retailer's nearest others descent tries it next to", 1, 40}}};
}

}  // namespace clrip::eea
