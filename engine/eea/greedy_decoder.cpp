#include "engine/eea/decoder.hpp"
#include "engine/model/pricers.hpp"

namespace clrip::eea {
namespace {

template <class Pricer>
class GreedyDecoder final : public Decoder {
 public:
  GreedyDecoder(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : instance_(instance),
        distances_(distances),
        pricer_(pricer),
        capacity_(working_limit(instance.model.route_capacity)),
        loads_(loads_of(pricer, instance)),
        growing_(instance.depots.size()) {}

  double cost(Genes depots, Genes order) override {
    double total = 0;
    const auto finish = [&](std::size_t depot) {
      const Growing& route = growing_[depot];
      const double length = route.length + distances_(route.last, distances_.depot_node(depot));
      total += summable(pricer_.cost(route.load, length));
    };
    const auto begin = [&](std::size_t depot) {
      growing_[depot] = {.last = distances_.depot_node(depot)};
    };
    for (std::size_t depot = 0; depot < growing_.size(); ++depot) begin(depot);
    for (const SiteIndex stop : order) {
      const std::size_t depot = depots[stop];
      Growing& route = growing_[depot];
      if (route.load.demand + loads_[stop].demand > capacity_) {
        finish(depot);
        begin(depot);
      }
      route.load = route.load + loads_[stop];
      route.length += distances_(route.last, stop);
      route.last = stop;
    }
    for (std::size_t depot = 0; depot < growing_.size(); ++depot) {
      if (growing_[depot].last == distances_.depot_node(depot)) continue;
      finish(depot);
      total += summable(instance_.depots[depot].opening_cost);
    }
    return total;
  }

  Solution decode(Genes depots, Genes order) override {
    Solution solution;
    for (std::size_t depot = 0; depot < growing_.size(); ++depot) {
      double demand = unlimited;
      for (const SiteIndex stop : order) {
        if (depots[stop] != depot) continue;
        demand += loads_[stop].demand;
        if (demand > capacity_) {
          solution.routes.push_back({depot, {}});
          demand = loads_[stop].demand;
        }
        solution.routes.back().retailers.push_back(stop);
      }
    }
    return solution;
  }

 private:
  struct Growing {
    typename Pricer::Load load = {};
    double length = 0;
    std::size_t last = 0;
  };

  const Instance& instance_;
  const Distances& distances_;
  Pricer pricer_;
  double capacity_;
  std::vector<typename Pricer::Load> loads_;
  std::vector<Growing> growing_;
};

}  // namespace

std::unique_ptr<Decoder> make_greedy_decoder(const Instance& instance, const Distances& distances) {
  return with_pricer(instance.model, [&]<class Pricer>(const Pricer& pricer) {
    return std::unique_ptr<Decoder>(new GreedyDecoder<Pricer>(instance, distances, pricer));
  });
}

}  // namespace clrip::eea
