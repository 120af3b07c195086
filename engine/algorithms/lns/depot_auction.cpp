#include "engine/algorithms/lns/depot_auction.hpp"

#include <algorithm>
#include <numeric>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/order.hpp"
#include "engine/support/portable_math.hpp"

namespace clrip::lns {
namespace {

class Auction {
 public:
  Auction(const Instance& instance, const DepotSets& sets, const Neighbours& neighbours,
          double looseness)
      : demand_(total_demand(instance)) {
    const std::vector<std::size_t> leaders = form_groups(instance, neighbours);
    offers_.assign(leaders.size(), unlimited);
    shortfalls_.resize(leaders.size());
    double all_rates = 0;
    for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
      const Depot& site = instance.depots[depot];
      if (!sets.rules().is_usable(depot) || site.capacity == 0) continue;
      Bidder& bidder =
          bidders_.emplace_back(Bidder{depot, site.opening_cost + sets.term_rates(depot).fixed,
                                       std::min(site.capacity, demand_)});
      bidder.is_fixed = site.status == DepotStatus::open;
      for (std::size_t group = 0; group < leaders.size(); ++group) {
        all_rates += bidder.rates.emplace_back(sets.unit_cost(depot, leaders[group]));
        offers_[group] = std::min(offers_[group], bidder.rates.back());
      }
    }
    first_step_ =
        first_price_step * all_rates / static_cast<double>(bidders_.size() * leaders.size());

    // Each group starts by paying for its nearest depot, and for the dearest room that is needed.
    const double carrying =
        std::inner_product(offers_.begin(), offers_.end(), demands_.begin(), 0.0);
    const double price = price_of_last_room();
    for (double& offer : offers_) offer += price;
    unfilled_ = looseness * demand_ / static_cast<double>(instance.retailers.size()) *
                std::clamp(carrying / (price * demand_ + tiny), least_unfilled_retailers,
                           most_unfilled_retailers);
    for (Bidder& bidder : bidders_)
      bidder.room = std::max(bidder.room - unfilled_, bidder.room / 2);
  }

  PricedDepots run(const Stop& stop) {
    for (int round = 0; round < bidding_rounds && !stop.reached(); ++round)
      bid(first_step_ *
          geometrically_between(1, last_bidding_step, round / static_cast<double>(bidding_rounds)));
    while (!stop.reached() && fix_some()) {
      for (int round = 0; round < rounds_between_fixings && !stop.reached(); ++round)
        bid(first_step_ * fixing_step);
    }
    PricedDepots open{{}, {}, unfilled_};
    for (const Bidder& bidder : bidders_) {
      if (!bidder.is_fixed) continue;
      open.depots.push_back(bidder.depot);
      open.prices.push_back(bidder.price);
    }
    return open;
  }

 private:
  struct Bidder {
    std::size_t depot = 0;
    double opening_cost = 0;
    double room = 0;
    std::vector<double> rates = {};  ///< What a unit of each group's demand costs from here.
    bool is_fixed = false;
    double openness = 0;  ///< The share of the latest rounds in which it was open.
    double price = 0;     ///< The least gain for a unit that it takes, or 0 if it has room left.
    double loss = 0;      ///< Its opening cost, less its gains.
    std::vector<std::pair<std::size_t, double>> taken = {};  ///< Groups, and the share of each.
  };

  /// Returns a retailer of each group, who stands for all of it.
  std::vector<std::size_t> form_groups(const Instance& instance, const Neighbours& neighbours) {
    const std::size_t count = instance.retailers.size();
    const std::size_t size = 1 + count * instance.depots.size() / pairs_in_an_auction;
    std::vector<std::size_t> leaders;
    std::vector<bool> is_grouped(count);
    for (std::size_t leader = 0; leader < count; ++leader) {
      if (is_grouped[leader]) continue;
      double demand = 0;
      std::size_t members = 0;
      for (const SiteIndex near : neighbours.of(leader)) {
        if (is_grouped[near]) continue;
        is_grouped[near] = true;
        demand += instance.retailers[near].demand;
        if (++members == size) break;
      }
      if (demand == 0) continue;
      leaders.push_back(leader);
      demands_.push_back(demand);
    }
    return leaders;
  }

  /// For a unit, where the depots with the cheapest room open until they hold the demand.
  [[nodiscard]] double price_of_last_room() const {
    std::vector<const Bidder*> cheapest_first;
    for (const Bidder& bidder : bidders_) cheapest_first.push_back(&bidder);
    sort_rising(cheapest_first, [](const Bidder* one) { return one->opening_cost / one->room; });
    double price = 0;
    double room = 0;
    for (const Bidder* bidder : cheapest_first) {
      if (room < demand_) price = bidder->opening_cost / bidder->room;
      room += bidder->room;
    }
    return price;
  }

  /// Returns whether the offers above this gain for a unit fill the depot.
  bool gather(const Bidder& bidder, double least_gain) {
    gains_.clear();
    double demand = 0;
    for (std::size_t group = 0; group < offers_.size(); ++group) {
      const double gain = offers_[group] - bidder.rates[group];
      if (gain <= least_gain) continue;
      gains_.emplace_back(gain, group);
      demand += demands_[group];
    }
    return demand >= bidder.room;
  }

  void take_best_offers(Bidder& bidder, double step) {
    // The price moves little in a round, so few offers need sorting.
    for (double margin = step + tiny;
         !gather(bidder, std::max(bidder.price - margin, 0.0)) && margin < bidder.price;)
      margin = std::max(4 * margin, last_bidding_step * bidder.price);
    std::ranges::make_heap(gains_);
    bidder.taken.clear();
    bidder.loss = bidder.opening_cost;
    double room = bidder.room;
    for (; !gains_.empty() && room > 0; gains_.pop_back()) {
      std::ranges::pop_heap(gains_);
      const auto [gain, group] = gains_.back();
      const double amount = std::min(room, demands_[group]);
      bidder.taken.emplace_back(group, amount / demands_[group]);
      bidder.loss -= gain * amount;
      bidder.price = gain;
      room -= amount;
    }
    if (room > 0) bidder.price = 0;
  }

  void bid(double step) {
    std::vector<Bidder*> best_first;
    for (Bidder& bidder : bidders_) {
      take_best_offers(bidder, step);
      best_first.push_back(&bidder);
    }
    sort_rising(best_first, [](const Bidder* one) {
      return one->is_fixed ? -unlimited : one->loss / one->room;
    });
    std::vector<double> served(offers_.size());
    double room = 0;
    for (Bidder* bidder : best_first) {
      const bool is_open = bidder->is_fixed || bidder->loss < 0 || room < demand_;
      bidder->openness += openness_memory * ((is_open ? 1 : 0) - bidder->openness);
      if (!is_open) continue;
      room += bidder->room;
      for (const auto& [group, share] : bidder->taken) served[group] += share;
    }
    for (std::size_t group = 0; group < offers_.size(); ++group) {
      shortfalls_[group] +=
          shortfall_memory * (std::max(1 - served[group], -most_surplus) - shortfalls_[group]);
      offers_[group] += step * shortfalls_[group];
    }
  }

  /// Returns whether it has fixed any.
  bool fix_some() {
    std::vector<Bidder*> undecided;
    double room = 0;
    double wanted = 0;
    for (Bidder& bidder : bidders_) {
      room += bidder.is_fixed ? bidder.room : 0;
      wanted += bidder.is_fixed ? 0 : bidder.openness;
      if (!bidder.is_fixed) undecided.push_back(&bidder);
    }
    if (undecided.empty() || (room >= demand_ && wanted < 0.5)) return false;
    sort_falling(undecided, &Bidder::openness);
    const auto count = 1 + static_cast<std::size_t>(fixed_share * wanted);
    for (Bidder* bidder : std::span(undecided).first(std::min(count, undecided.size())))
      bidder->is_fixed = true;
    return true;
  }

  std::vector<double> demands_;  ///< Of each group.
  std::vector<Bidder> bidders_;
  double demand_ = 0;
  double first_step_ = 0;
  double unfilled_ = 0;
  std::vector<double> offers_;      ///< For a unit of each group's demand.
  std::vector<double> shortfalls_;  ///< The share of each group that was unserved of late.
  std::vector<std::pair<double, std::size_t>> gains_;
};

}  // namespace

PricedDepots auction_depots(const Instance& instance, const DepotSets& sets,
                            const Neighbours& neighbours, double looseness, const Stop& stop) {
  return Auction(instance, sets, neighbours, looseness).run(stop);
}

}  // namespace clrip::lns
