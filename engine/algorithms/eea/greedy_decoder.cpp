#include "engine/algorithms/eea/priced_decoder.hpp"

namespace clrip::eea {
namespace {

template <class Pricer>
class GreedyDecoder final : public PricedDecoder<Pricer> {
 public:
  using PricedDecoder<Pricer>::PricedDecoder;

 private:
  using Load = typename Pricer::Load;

  void price(const DepotSequences& sequences, Genes depots, std::span<double> costs) override {
    this->distances_.with_lookup([&](const auto between) {
      for (const std::size_t depot : depots) {
        double total = 0;
        for_each_route(depot, sequences.of(depot), between,
                       [&](Genes /*route*/, Load load, double length) {
                         total += summable(this->pricer_.cost(load, length));
                       });
        costs[depot] = total;
      }
    });
  }

  Solution cut(const DepotSequences& sequences, Genes depots) override {
    Solution solution;
    for (const std::size_t depot : depots) {
      for_each_route(depot, sequences.of(depot), this->distances_,
                     [&](Genes route, Load /*load*/, double /*length*/) {
                       solution.routes.push_back({depot, {route.begin(), route.end()}});
                     });
    }
    return solution;
  }

  /// Fills each route until the next retailer does not fit, and calls `use(stops, load, length)`.
  void for_each_route(std::size_t depot, Genes stops, const auto& between, auto use) const {
    const Load* const loads = this->loads_.data();
    const RouteLimits limits = this->pricer_;  // A copy, which stays in a register.
    const std::size_t home = this->distances_.depot_node(depot);
    for (auto next = stops.begin(); next != stops.end();) {
      const auto first = next++;
      std::size_t last = *first;
      Load load = loads[last];
      double length = between(home, last);
      for (; next != stops.end(); ++next) {
        const std::size_t stop = *next;
        const Load more = load + loads[stop];
        if (!limits.can_carry(more.demand)) break;
        load = more;
        length += between(std::exchange(last, stop), stop);
      }
      use(Genes(first, next), load, length + between(last, home));
    }
  }
};

}  // namespace

std::unique_ptr<Decoder> make_greedy_decoder(const Instance& instance, const Distances& distances) {
  return make_decoder<GreedyDecoder>(instance, distances);
}

}  // namespace clrip::eea
