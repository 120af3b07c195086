#include "engine/algorithms/lns/allocation.hpp"

#include <algorithm>
#include <queue>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/portable_math.hpp"

namespace clrip::lns {
namespace {

/// Depots go by their places in the set here.
class Allocation {
 public:
  Allocation(const Instance& instance, const DepotSets& sets, const PricedDepots& open)
      : instance_(instance),
        sets_(sets),
        depots_(open.depots),
        prices_(open.prices),
        unfilled_(open.unfilled),
        mean_demand_(total_demand(instance) / static_cast<double>(instance.retailers.size())),
        options_(instance.retailers.size()),
        homes_(instance.retailers.size()) {}

  std::vector<std::size_t> run(const Stop& stop) {
    list_options(stop);
    choose_cheapest();
    if (std::ranges::max(excesses_) > 0) {
      settle_prices(stop);
      remove_overloads(stop);
    }
    return take_homes();
  }

  std::vector<std::size_t> run_from(std::span<const std::size_t> homes, const Stop& stop) {
    list_options(stop);
    choose_cheapest();
    for (std::size_t retailer = 0; retailer < homes.size(); ++retailer) {
      const auto own = std::ranges::lower_bound(depots_, homes[retailer]);
      if (own == depots_.end() || *own != homes[retailer]) continue;
      excesses_[homes_[retailer]] -= demand_of(retailer);
      homes_[retailer] = static_cast<std::size_t>(own - depots_.begin());
      excesses_[homes_[retailer]] += demand_of(retailer);
    }
    remove_overloads(stop);
    return take_homes();
  }

 private:
  std::vector<std::size_t> take_homes() {
    for (std::size_t& home : homes_) home = depots_[home];
    return std::move(homes_);
  }

  /// What a unit of a retailer's demand costs from a depot.
  struct Option {
    double rate = 0;
    std::size_t depot = 0;
  };

  /// How a chain of moves reaches a depot: it gets a retailer, and may give one back.
  struct Link {
    double cost = unlimited;
    double excess = 0;  ///< Its overload after that.
    std::size_t gets = 0;
    std::optional<std::size_t> gives = std::nullopt;
    bool is_final = false;
  };

  [[nodiscard]] double demand_of(std::size_t retailer) const {
    return instance_.retailers[retailer].demand;
  }
  [[nodiscard]] double priced(const Option& option) const {
    return option.rate + prices_[option.depot];
  }

  /// Once stopped, it looks at only a few depots for each further retailer.
  void list_options(const Stop& stop) {
    const auto is_cheaper = [&](const Option& one, const Option& other) {
      return priced(one) < priced(other);
    };
    spread_ = 0;
    for (std::size_t retailer = 0; retailer < options_.size(); ++retailer) {
      std::vector<Option>& kept = options_[retailer];
      kept.clear();
      const std::size_t stride = stop.reached() ? 1 + depots_.size() / options_of_a_retailer : 1;
      for (std::size_t depot = retailer % stride; depot < depots_.size(); depot += stride) {
        const Option option{sets_.unit_cost(depots_[depot], retailer), depot};
        if (kept.size() == options_of_a_retailer && !is_cheaper(option, kept.back())) continue;
        if (kept.size() == options_of_a_retailer) kept.pop_back();
        kept.insert(std::ranges::upper_bound(kept, option, is_cheaper), option);
      }
      spread_ +=
          (priced(kept.back()) - priced(kept.front())) / static_cast<double>(options_.size());
    }
  }

  void choose_cheapest() {
    excesses_.clear();
    for (const std::size_t depot : depots_)
      excesses_.push_back(-working_limit(instance_.depots[depot].capacity));
    for (std::size_t retailer = 0; retailer < options_.size(); ++retailer) {
      homes_[retailer] = std::ranges::min(options_[retailer], {}, [&](const Option& one) {
                           return priced(one);
                         }).depot;
      excesses_[homes_[retailer]] += demand_of(retailer);
    }
  }

  /// A depot's price follows its overload, in ever smaller steps.
  void settle_prices(const Stop& stop) {
    std::vector<double> pushes(depots_.size());
    for (int round = 0; round < pricing_rounds && !stop.reached(); ++round) {
      if (round % (pricing_rounds / 3) == pricing_rounds / 4) list_options(stop);
      const double step =
          spread_ * geometrically_between(first_pricing_step, last_pricing_step,
                                          round / static_cast<double>(pricing_rounds));
      for (std::size_t depot = 0; depot < depots_.size(); ++depot) {
        const double capacity = std::min(instance_.depots[depots_[depot]].capacity,
                                         mean_demand_ * static_cast<double>(homes_.size()));
        const double share = (excesses_[depot] + unfilled_) / capacity;
        pushes[depot] += shortfall_memory * (std::clamp(share, -1.0, most_surplus) - pushes[depot]);
        prices_[depot] = std::max(prices_[depot] + step * pushes[depot], 0.0);
      }
      choose_cheapest();
    }
  }

  void remove_overloads(const Stop& stop) {
    members_.assign(depots_.size(), {});
    for (std::size_t retailer = 0; retailer < homes_.size(); ++retailer)
      members_[homes_[retailer]].push_back(retailer);
    for (std::size_t depot = 0; depot < depots_.size(); ++depot) {
      while (excesses_[depot] > 0 && !stop.reached() &&
             (pass_on(depot, std::min(excesses_[depot], mean_demand_)) || pass_on(depot, tiny))) {
      }
    }
  }

  /// What the retailer would pay more at that depot than at its own.
  [[nodiscard]] double extra_at(std::size_t depot, std::size_t retailer) const {
    const auto paid = [&](std::size_t at) {
      return sets_.unit_cost(depots_[at], retailer) + prices_[at];
    };
    return demand_of(retailer) * std::max(paid(depot) - paid(homes_[retailer]), 0.0);
  }

  /// Takes this much demand off the depot by the cheapest chain that Dijkstra's algorithm finds.
  /// Each depot on the chain hands on at least what it has no room for, so none gets more
  /// overloaded.
  bool pass_on(std::size_t first, double amount) {
    std::vector<Link> links(depots_.size());
    using Waiting = std::pair<double, std::size_t>;
    std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue;
    links[first] = {0, amount, homes_.size()};
    for (queue.emplace(0, first); !queue.empty() && looks_left_ > 0;) {
      const std::size_t from = queue.top().second;
      queue.pop();
      if (std::exchange(links[from].is_final, true)) continue;
      --looks_left_;
      if (links[from].excess <= 0) {
        follow(links, first, from);
        return true;
      }
      for (const std::size_t retailer : members_[from]) {
        if (demand_of(retailer) < links[from].excess || retailer == links[from].gives) continue;
        for (const Option& option : options_[retailer]) {
          if (extend(links, from, retailer, option.depot))
            queue.emplace(key_of(links[option.depot]), option.depot);
        }
      }
    }
    return false;
  }

  /// A chain that has more to hand on is likely to cost more yet.
  [[nodiscard]] double key_of(const Link& link) const {
    return link.cost + price_of_handing_on * spread_ * std::max(link.excess, 0.0);
  }

  /// Returns whether moving the retailer there, alone or for another, is the best link so far.
  bool extend(std::vector<Link>& links, std::size_t from, std::size_t retailer,
              std::size_t to) const {
    if (links[to].is_final) return false;
    const double cost = links[from].cost + extra_at(to, retailer);
    if (cost >= key_of(links[to])) return false;
    const double excess = std::min(excesses_[to], 0.0) + demand_of(retailer);
    Link best{cost, excess, retailer};
    for (const std::size_t other : members_[to]) {
      if (demand_of(retailer) - demand_of(other) < links[from].excess) continue;
      const Link exchange{cost + extra_at(from, other), excess - demand_of(other), retailer, other};
      if (key_of(exchange) < key_of(best)) best = exchange;
    }
    if (key_of(best) >= key_of(links[to])) return false;
    links[to] = best;
    return true;
  }

  void follow(const std::vector<Link>& links, std::size_t first, std::size_t last) {
    while (last != first) {
      const std::size_t from = homes_[links[last].gets];
      move(links[last].gets, last);
      if (const std::optional<std::size_t> back = links[last].gives) move(*back, from);
      last = from;
    }
  }

  void move(std::size_t retailer, std::size_t to) {
    const std::size_t from = std::exchange(homes_[retailer], to);
    std::erase(members_[from], retailer);
    members_[to].push_back(retailer);
    excesses_[from] -= demand_of(retailer);
    excesses_[to] += demand_of(retailer);
  }

  const Instance& instance_;
  const DepotSets& sets_;
  DepotSet depots_;
  std::vector<double> prices_;
  double unfilled_;
  std::size_t looks_left_ = looks_a_depot * depots_.size();
  double mean_demand_;
  std::vector<std::vector<Option>> options_;  ///< Each retailer's cheapest, with the prices.
  double spread_ = 0;  ///< The mean difference between the first and the last of those.
  std::vector<std::size_t> homes_;
  std::vector<double> excesses_;
  std::vector<std::vector<std::size_t>> members_;
};

}  // namespace

std::vector<std::size_t> allocate(const Instance& instance, const DepotSets& sets,
                                  const PricedDepots& open, const Stop& stop) {
  return Allocation(instance, sets, open).run(stop);
}

std::vector<std::size_t> reallocate(const Instance& instance, const DepotSets& sets,
                                    const DepotSet& depots, std::span<const std::size_t> homes,
                                    const Stop& stop) {
  return Allocation(instance, sets, {depots, std::vector<double>(depots.size())})
      .run_from(homes, stop);
}

}  // namespace clrip::lns
