#include "engine/algorithms/exact/walk_search.hpp"

#include "clrip/detail/route_limits.hpp"
#include "engine/algorithms/exact/candidate.hpp"
#include "engine/algorithms/exact/walk_table.hpp"

namespace clrip::exact {
namespace {

constexpr std::size_t no_place = ~std::size_t{0};

/// Its table lets a walk go home only with the top load. So the entry for a load that lacks some
/// units has the best walk that adds just so many.
template <std::size_t Lanes>
class TableSearch final : public WalkSearch {
 public:
  TableSearch(const Instance& instance, const WalkFloor& floor, const Distances& ways,
              const NearRetailers& near, std::size_t neighbours)
      : instance_(instance), floor_(floor), ways_(ways), near_(near), neighbours_(neighbours) {}

  std::optional<std::vector<WalkFinding>> search(const WalkQuestion& question,
                                                 const Stop& stop) override {
    question_ = question;
    std::vector<WalkFinding> findings = choose_candidates();
    if (candidates_.empty()) return findings;
    if (is_too_large() || !lay_out(stop) || !fill(stop)) return std::nullopt;
    for (std::size_t place = 0; place < candidates_.size(); ++place) {
      if (stop.reached()) return std::nullopt;
      if (WalkFinding finding = best_from(place); finding.reduced < 0)
        findings.push_back(std::move(finding));
    }
    return findings;
  }

 private:
  using Table = WalkTable<Lanes>;
  using Entry = typename Table::Entry;

  /// A quick search would be of no use where the steps of a full one do not fit.
  [[nodiscard]] bool is_too_large() const {
    const std::size_t places = candidates_.size();
    const std::size_t entries = (places * (floor_.top() + 1)) << neighbours_;
    return static_cast<double>(std::max(entries * sizeof(Entry),
                                        places * places * Table::bytes_a_step)) > Table::most_bytes;
  }

  /// Whether the candidate can lower the floor of a route of this length. If not, walks skip it.
  [[nodiscard]] bool is_worth(double length, const Candidate& candidate) const {
    return length < no_road &&
           (!floor_.has_trips() || floor_.cost_floor().rate(length) < candidate.worth);
  }

  /// Returns what the retailers gain who are too small for a walk. Each pays only the least rate of
  /// a route through it.
  std::vector<WalkFinding> choose_candidates() {
    std::vector<WalkFinding> small;
    const std::size_t home = ways_.depot_node(question_.depot);
    const RouteLimits limits(instance_.model, outer_limit);
    candidates_.clear();
    places_.assign(instance_.retailers.size(), no_place);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double demand = instance_.retailers[i].demand;
      const double prize = question_.prizes[i] + floor_.credit(i);
      const Candidate candidate{i, demand, prize, prize / demand, ways_(home, i), ways_(i, home)};
      // Without trips, the ways need not be the shortest, and a stop may lack one of its own.
      if (!limits.can_carry(demand) ||
          (floor_.has_trips() && (!is_worth(candidate.round_trip(), candidate) ||
                                  candidate.round_trip() > limits.reach())))
        continue;
      if (floor_.units(i) > 0) {
        places_[i] = candidates_.size();
        candidates_.push_back(candidate);
        continue;
      }
      const double cost =
          floor_.cost_floor().rate(candidate.round_trip()) * demand * (1 - 1e-9) - floor_.credit(i);
      if (cost < question_.prizes[i])
        small.push_back({i, cost - question_.prizes[i], -unlimited, {i}, cost});
    }
    return small;
  }

  /// Returns false if it was stopped.
  bool lay_out(const Stop& stop) {
    std::vector<std::vector<std::size_t>> neighbours(candidates_.size());
    for (std::size_t place = 0; place < candidates_.size(); ++place) {
      for (const std::size_t other : near_.nearest[candidates_[place].retailer]) {
        if (places_[other] != no_place && neighbours[place].size() < neighbours_)
          neighbours[place].push_back(places_[other]);
      }
    }
    table_.lay_out(std::move(neighbours), neighbours_);
    for (std::size_t from = 0; from < candidates_.size(); ++from) {
      if (stop.reached()) return false;
      const auto add_step = [&](std::size_t to) {
        if (to == no_place || to == from) return;
        const double way = ways_(candidates_[from].retailer, candidates_[to].retailer);
        const double length =
            floor_.has_trips() ? candidates_[from].way_out + way + candidates_[to].way_home : way;
        if (is_worth(length, candidates_[to]))
          table_.add_step(from, to, static_cast<float>(std::min(way, Table::largest)));
      };
      if (question_.is_quick) {
        for (const std::size_t other : near_.steps[candidates_[from].retailer])
          add_step(places_[other]);
      } else {
        for (std::size_t to = 0; to < candidates_.size(); ++to) add_step(to);
      }
    }
    return true;
  }

  /// A cost as the entries hold it.
  [[nodiscard]] float lowered(double cost) const {
    return static_cast<float>(std::min(cost * ((1 - rounding_) / money_unit_), Table::largest));
  }

  bool fill(const Stop& stop) {
    typename Table::Prices prices;
    money_unit_ = 0;
    for (const Candidate& candidate : candidates_) {
      prices.units.push_back(floor_.units(candidate.retailer));
      money_unit_ = std::max(money_unit_, std::abs(candidate.prize));
    }
    if (money_unit_ < 1e-12) money_unit_ = 1;
    rounding_ = Table::rounding(floor_.top() / std::ranges::min(prices.units));
    for (std::size_t lane = 0; lane < Lanes; ++lane)
      prices.per_length.lanes[lane] = lowered(floor_.per_length()[lane]);
    visits_.clear();
    for (const Candidate& candidate : candidates_) {
      const WalkFloor::Values& costs =
          visits_.emplace_back(floor_.visit(candidate.retailer, candidate.round_trip()));
      const double prize = (candidate.prize + rounding_ * std::abs(candidate.prize)) / money_unit_;
      Entry& visit = prices.visits.emplace_back();
      for (std::size_t lane = 0; lane < Lanes; ++lane)
        visit.lanes[lane] = lowered(costs[lane]) - static_cast<float>(prize);
    }
    const auto going_home = [&](std::size_t units, std::size_t place) -> std::optional<Entry> {
      const Candidate& last = candidates_[place];
      if (units < floor_.units(last.retailer)) return std::nullopt;
      Entry cost;
      cost.lanes.fill(Table::never);
      for (std::size_t lane = 0; lane < Lanes && units == floor_.top() && last.way_home < no_road;
           ++lane)
        cost.lanes[lane] = lowered(floor_.per_length()[lane] * last.way_home);
      return cost;
    };
    return table_.fill(std::move(prices), floor_.top(), going_home, stop);
  }

  [[nodiscard]] double toll(std::size_t units) const {
    return floor_.may_be_piece(units) ? 0 : question_.toll;
  }

  [[nodiscard]] WalkFinding best_from(std::size_t place) const {
    const Candidate& first = candidates_[place];
    WalkFinding finding{first.retailer};
    if (first.way_out == no_road) return finding;
    const std::size_t own = floor_.units(first.retailer);
    WalkFloor::Values start = {};
    for (std::size_t lane = 0; lane < Lanes; ++lane) {
      start[lane] = static_cast<double>(lowered(floor_.per_length()[lane] * first.way_out)) +
                    static_cast<double>(table_.prices().visits[place].lanes[lane]);
    }
    std::size_t best_units = 0;
    std::size_t best_lane = 0;
    double promised = 0;
    for (std::size_t units = floor_.top(); units >= own; --units) {
      const Entry& rest = table_.at(floor_.top() - (units - own), place, 0);
      // A lane that has overflowed is only known to be above the largest entry.
      if (Lanes > 1 && rest.lanes[0] == Table::never) continue;
      WalkFloor::Values sums;
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        sums[lane] =
            (start[lane] + std::min<double>(rest.lanes[lane], Table::largest)) * money_unit_;
      }
      const auto load = static_cast<double>(units) / static_cast<double>(floor_.all_units());
      const double to_beat = std::max(finding.reduced, finding.per_load * load) - toll(units);
      const auto [cost, lane] = floor_.least(units, sums, first.round_trip(), to_beat);
      const double reduced = cost + toll(units);
      finding.reduced = std::min(finding.reduced, reduced);
      if (reduced >= finding.per_load * load) continue;
      finding.per_load = reduced / load;
      best_units = units;
      best_lane = lane;
      promised = reduced;
    }
    double least = unlimited;
    for (std::size_t lane = best_lane; best_units > 0 && lane < std::min(best_lane + 2, Lanes);
         ++lane)
      offer(table_.trace(floor_.top() - (best_units - own), place, lane), finding, least);
    // Between two lanes, the table may promise more than either lane's walk keeps. The master must
    // then learn of the promise, or it would never lower these prizes.
    if (!finding.walk.empty() && least > promised / 4) finding.cost += promised - least;
    return finding;
  }

  /// Makes this the finding's walk if its reduced cost is below `least`, which it then lowers.
  void offer(std::vector<std::size_t> walk, WalkFinding& finding, double& least) const {
    WalkFloor::Values sums = {};
    std::size_t units = 0;
    double prize = 0;
    const double round_trip = candidates_[walk.front()].round_trip();
    for (std::size_t& stop : walk) {
      const std::size_t retailer = candidates_[stop].retailer;
      for (std::size_t lane = 0; lane < Lanes; ++lane)
        sums[lane] += visits_[stop][lane] - floor_.credit(retailer);
      units += floor_.units(retailer);
      prize += question_.prizes[retailer];
      stop = retailer;
    }
    const double length = ways_.path(walk) + ways_.depot_legs(question_.depot, walk);
    if (length == no_road) return;
    for (std::size_t lane = 0; lane < Lanes; ++lane)
      sums[lane] += floor_.per_length()[lane] * length;
    const double cost = floor_.least(units, sums, round_trip).cost;
    if (cost - prize >= least) return;
    least = cost - prize;
    finding.walk = std::move(walk);
    finding.cost = cost;
  }

  const Instance& instance_;
  const WalkFloor& floor_;
  const Distances& ways_;
  const NearRetailers& near_;
  std::size_t neighbours_;

  // The question under way.
  WalkQuestion question_;
  std::vector<Candidate> candidates_;
  std::vector<std::size_t> places_;  ///< Of each retailer among the candidates, or `no_place`.
  std::vector<WalkFloor::Values> visits_;
  double money_unit_ = 1;  ///< Entries count in this, so that they stay in the range of a float.
  double rounding_ = 0;
  Table table_;
};

}  // namespace

std::unique_ptr<WalkSearch> make_walk_search(const Instance& instance, const WalkFloor& floor,
                                             const Distances& ways, const NearRetailers& near,
                                             std::size_t neighbours) {
  if (!floor.has_trips())
    return std::make_unique<TableSearch<1>>(instance, floor, ways, near, neighbours);
  return std::make_unique<TableSearch<WalkFloor::most_lanes>>(instance, floor, ways, near,
                                                              neighbours);
}

}  // namespace clrip::exact
