#include "engine/algorithms/eea/decoder.hpp"

#include <algorithm>
#include <bit>

#include "engine/model/pricers.hpp"

namespace clrip::eea {
namespace {

/// Clears the last 14 of a cost's 52 fraction bits, which changes it by less than 4e-12 relative.
/// The spare bits let costs of similar size add up without rounding. So the same routes in another
/// order get the same total, and rounding noise does not count as an improvement.
double summable(double cost) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(cost) & ~std::uint64_t{0x3fff});
}

template <class Pricer>
class PricedDecoder : public Decoder {
 public:
  PricedDecoder(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : Decoder(instance),
        distances_(distances),
        pricer_(pricer),
        loads_(loads_of(pricer, instance)) {}

 protected:
  const Distances& distances_;
  Pricer pricer_;
  std::vector<typename Pricer::Load> loads_;
};

template <class Pricer>
class GreedyDecoder final : public PricedDecoder<Pricer> {
 public:
  using PricedDecoder<Pricer>::PricedDecoder;

 private:
  using Load = typename Pricer::Load;

  double price(std::size_t depot, Genes stops) override {
    double total = 0;
    for_each_route(depot, stops, [&](Genes /*route*/, Load load, double length) {
      total += summable(this->pricer_.cost(load, length));
    });
    return total;
  }

  void cut(std::size_t depot, Genes stops, std::vector<Route>& routes) override {
    for_each_route(depot, stops, [&](Genes route, Load /*load*/, double /*length*/) {
      routes.push_back({depot, {route.begin(), route.end()}});
    });
  }

  /// Fills each route until the next retailer does not fit, and calls `use(stops, load, length)`.
  void for_each_route(std::size_t depot, Genes stops, auto use) const {
    const Load* const loads = this->loads_.data();
    const RouteLimits limits = this->pricer_;  // A copy, which stays in a register.
    const std::size_t home = this->distances_.depot_node(depot);
    this->distances_.with_lookup([&](const auto between) {
      for (auto next = stops.begin(); next != stops.end();) {
        const auto first = next++;
        Load load = loads[*first];
        double length = between(home, *first);
        for (; next != stops.end() && limits.can_carry(load.demand + loads[*next].demand); ++next) {
          load = load + loads[*next];
          length += between(next[-1], *next);
        }
        use(Genes(first, next), load, length + between(next[-1], home));
      }
    });
  }
};

template <class Pricer>
class SplitDecoder final : public PricedDecoder<Pricer> {
 public:
  using PricedDecoder<Pricer>::PricedDecoder;

 private:
  /// Entry i has the least cost of serving the first i stops, and where the last of those routes
  /// starts. It also keeps the load and distances of stop i, for the inner loop to read.
  struct Prefix {
    double cost = 0;
    std::size_t last_cut = 0;
    typename Pricer::Load load;
    double from_depot = 0;
    double from_previous = 0;
  };

  /// Finds the cheapest cuts by dynamic programming. For each stop, it tries every start of a route
  /// that ends there, going back until the route is too full. Each try costs that route plus the
  /// best way to serve the stops before it.
  double price(std::size_t depot, Genes stops) override {
    const Distances& between = this->distances_;
    const std::size_t home = between.depot_node(depot);
    for (std::size_t last = 0; last < stops.size(); ++last) {
      prefixes_[last].load = this->loads_[stops[last]];
      prefixes_[last].from_depot = between(home, stops[last]);
      prefixes_[last].from_previous = last > 0 ? between(stops[last - 1], stops[last]) : 0;
      typename Pricer::Load load;
      double to_home = between(stops[last], home);
      double least = unlimited;
      std::size_t best_start = last;
      for (std::size_t start = last + 1; start-- > 0;) {
        const Prefix& first = prefixes_[start];
        load = load + first.load;
        if (!this->pricer_.can_carry(load.demand)) break;
        const double total =
            first.cost + summable(this->pricer_.cost(load, first.from_depot + to_home));
        best_start = total < least ? start : best_start;
        least = std::min(least, total);
        to_home += first.from_previous;
      }
      prefixes_[last + 1].cost = least;
      prefixes_[last + 1].last_cut = best_start;
    }
    return prefixes_[stops.size()].cost;
  }

  void cut(std::size_t depot, Genes stops, std::vector<Route>& routes) override {
    price(depot, stops);
    const std::ptrdiff_t earlier = std::ssize(routes);
    for (std::size_t end = stops.size(); end > 0; end = prefixes_[end].last_cut) {
      const Genes route = stops.first(end).subspan(prefixes_[end].last_cut);
      routes.push_back({depot, {route.begin(), route.end()}});
    }
    std::reverse(routes.begin() + earlier, routes.end());
  }

  std::vector<Prefix> prefixes_ = std::vector<Prefix>(this->loads_.size() + 1);
};

template <template <class> class Kind>
std::unique_ptr<Decoder> make(const Instance& instance, const Distances& distances) {
  return with_pricer(instance.model,
                     [&]<class Pricer>(const Pricer& pricer) -> std::unique_ptr<Decoder> {
                       return std::make_unique<Kind<Pricer>>(instance, distances, pricer);
                     });
}

}  // namespace

double Decoder::cost(Genes depots, Genes order, SequenceCache* cache) {
  sequences_.sort_out(depots, order);
  double total = 0;
  for (std::size_t depot = 0; depot < depots_.size(); ++depot) {
    const Genes stops = sequences_.of(depot);
    if (stops.empty()) continue;
    const auto compute = [&] {
      return summable(depots_[depot].opening_cost) + price(depot, stops);
    };
    total += cache == nullptr ? compute() : cache->cost(depot, stops, compute);
  }
  return total;
}

Solution Decoder::decode(Genes depots, Genes order) {
  sequences_.sort_out(depots, order);
  Solution solution;
  for (std::size_t depot = 0; depot < depots_.size(); ++depot)
    cut(depot, sequences_.of(depot), solution.routes);
  return solution;
}

std::unique_ptr<Decoder> make_greedy_decoder(const Instance& instance, const Distances& distances) {
  return make<GreedyDecoder>(instance, distances);
}

std::unique_ptr<Decoder> make_split_decoder(const Instance& instance, const Distances& distances) {
  return make<SplitDecoder>(instance, distances);
}

}  // namespace clrip::eea
