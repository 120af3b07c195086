#include <algorithm>
#include <numeric>

#include "engine/eea/decoder.hpp"
#include "engine/model/pricers.hpp"

namespace clrip::eea {
namespace {

template <class Pricer>
class SplitDecoder final : public Decoder {
 public:
  SplitDecoder(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : instance_(instance),
        distances_(distances),
        pricer_(pricer),
        capacity_(working_limit(instance.model.route_capacity)),
        loads_(loads_of(pricer, instance)),
        ends_(instance.depots.size() + 1),
        stops_(loads_.size()),
        cheapest_(loads_.size() + 1),
        route_start_(loads_.size() + 1) {}

  double cost(Genes depots, Genes order) override {
    group_by_depot(depots, order);
    double total = 0;
    std::size_t begin = 0;
    for (std::size_t depot = 0; depot < instance_.depots.size(); begin = ends_[depot++]) {
      if (begin == ends_[depot]) continue;
      total += split(depot, begin, ends_[depot]) + summable(instance_.depots[depot].opening_cost);
    }
    return total;
  }

  Solution decode(Genes depots, Genes order) override {
    cost(depots, order);
    Solution solution;
    for (std::size_t end = stops_.size(); end > 0; end = route_start_[end]) {
      Route& route = solution.routes.emplace_back();
      route.depot = depots[stops_[end - 1].retailer];
      for (std::size_t i = route_start_[end]; i < end; ++i) {
        route.retailers.push_back(stops_[i].retailer);
      }
    }
    std::ranges::reverse(solution.routes);
    return solution;
  }

 private:
  struct Stop {
    std::size_t retailer = 0;
    double from_depot = 0;
    double from_previous = 0;
  };

  void group_by_depot(Genes depots, Genes order) {
    std::ranges::fill(ends_, 0);
    for (const SiteIndex depot : depots) ++ends_[depot + 1U];
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    for (const SiteIndex stop : order) stops_[ends_[depots[stop]]++].retailer = stop;
  }

  /// A shortest path over the cuts: `cheapest_[i]` serves the depot's stops before i.
  double split(std::size_t depot, std::size_t begin, std::size_t end) {
    const std::size_t home = distances_.depot_node(depot);
    cheapest_[begin] = 0;
    for (std::size_t last = begin; last < end; ++last) {
      Stop& stop = stops_[last];
      stop.from_depot = distances_(home, stop.retailer);
      stop.from_previous = last > begin ? distances_(stops_[last - 1].retailer, stop.retailer) : 0;
      typename Pricer::Load load;
      double to_home = distances_(stop.retailer, home);
      double least = unlimited;
      std::size_t best_first = last;
      for (std::size_t first = last + 1; first-- > begin;) {
        load = load + loads_[stops_[first].retailer];
        if (load.demand > capacity_) break;
        const double cost =
            cheapest_[first] + summable(pricer_.cost(load, stops_[first].from_depot + to_home));
        best_first = cost < least ? first : best_first;
        least = std::min(least, cost);
        to_home += stops_[first].from_previous;
      }
      cheapest_[last + 1] = least;
      route_start_[last + 1] = best_first;
    }
    return cheapest_[end];
  }

  const Instance& instance_;
  const Distances& distances_;
  Pricer pricer_;
  double capacity_;
  std::vector<typename Pricer::Load> loads_;
  std::vector<std::size_t> ends_;
  std::vector<Stop> stops_;
  std::vector<double> cheapest_;
  std::vector<std::size_t> route_start_;
};

}  // namespace

std::unique_ptr<Decoder> make_split_decoder(const Instance& instance, const Distances& distances) {
  return with_pricer(instance.model, [&]<class Pricer>(const Pricer& pricer) {
    return std::unique_ptr<Decoder>(new SplitDecoder<Pricer>(instance, distances, pricer));
  });
}

}  // namespace clrip::eea
