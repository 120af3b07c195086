#include "engine/eea/decoder.hpp"

#include <algorithm>

#include "engine/eea/depot_sequences.hpp"
#include "engine/model/pricers.hpp"

namespace clrip::eea {
namespace {

/// What both decoders work with.
template <class Pricer>
class SequenceDecoder : public Decoder {
 public:
  SequenceDecoder(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : depots_(instance.depots),
        distances_(distances),
        pricer_(pricer),
        capacity_(working_limit(instance.model.route_capacity)),
        loads_(loads_of(pricer, instance)),
        sequences_(instance) {}

 protected:
  using Load = typename Pricer::Load;

  /// Calls `use(depot, stops, between)` for each open depot, and returns their opening costs.
  double for_each_sequence(Genes depots, Genes order, auto use) {
    sequences_.sort_out(depots, order);
    return distances_.with_lookup([&](const auto between) {
      double opening = 0;
      for (std::size_t depot = 0; depot < depots_.size(); ++depot) {
        const Genes stops = sequences_.of(depot);
        if (stops.empty()) continue;
        opening += summable(depots_[depot].opening_cost);
        use(depot, stops, between);
      }
      return opening;
    });
  }

  const std::vector<Depot>& depots_;
  const Distances& distances_;
  Pricer pricer_;
  double capacity_;
  std::vector<Load> loads_;
  DepotSequences sequences_;
};

template <class Pricer>
class GreedyDecoder final : public SequenceDecoder<Pricer> {
 public:
  using SequenceDecoder<Pricer>::SequenceDecoder;

  /// Prices the routes after the walk, where no mispredicted route end throws the work away.
  double cost(Genes depots, Genes order) override {
    Summary* end = summaries_.data();
    double total = for_each_route(
        depots, order,
        [&](std::size_t /*depot*/, Genes /*stops*/, Summary route) { *end++ = route; });
    for (const Summary& route : std::span(summaries_.data(), end)) {
      total += summable(this->pricer_.cost(route.load, route.length));
    }
    return total;
  }

  Solution decode(Genes depots, Genes order) override {
    Solution solution;
    for_each_route(depots, order, [&](std::size_t depot, Genes stops, Summary /*route*/) {
      solution.routes.push_back({depot, {stops.begin(), stops.end()}});
    });
    return solution;
  }

 private:
  struct Summary {
    typename Pricer::Load load;
    double length = 0;
  };

  double for_each_route(Genes depots, Genes order, auto use) {
    const auto* const loads = this->loads_.data();
    const double capacity = this->capacity_;
    return this->for_each_sequence(
        depots, order, [&](std::size_t depot, Genes stops, const auto between) {
          const std::size_t home = this->distances_.depot_node(depot);
          for (auto next = stops.begin(); next != stops.end();) {
            const auto first = next++;
            Summary route{loads[*first], between(home, *first)};
            for (; next != stops.end() && route.load.demand + loads[*next].demand <= capacity;
                 ++next) {
              route.load = route.load + loads[*next];
              route.length += between(next[-1], *next);
            }
            route.length += between(next[-1], home);
            use(depot, Genes(first, next), route);
          }
        });
  }

  std::vector<Summary> summaries_ = std::vector<Summary>(this->loads_.size());
};

template <class Pricer>
class SplitDecoder final : public SequenceDecoder<Pricer> {
 public:
  using SequenceDecoder<Pricer>::SequenceDecoder;

  double cost(Genes depots, Genes order) override {
    double routes = 0;
    const double opening = this->for_each_sequence(
        depots, order, [&](std::size_t depot, Genes stops, const auto between) {
          routes += split(depot, stops, between);
        });
    return opening + routes;
  }

  Solution decode(Genes depots, Genes order) override {
    Solution solution;
    this->for_each_sequence(depots, order, [&](std::size_t depot, Genes stops, const auto between) {
      split(depot, stops, between);
      const std::ptrdiff_t earlier = std::ssize(solution.routes);
      for (std::size_t end = stops.size(); end > 0; end = prefixes_[end].last_cut) {
        const Genes route = stops.first(end).subspan(prefixes_[end].last_cut);
        solution.routes.push_back({depot, {route.begin(), route.end()}});
      }
      std::reverse(solution.routes.begin() + earlier, solution.routes.end());
    });
    return solution;
  }

 private:
  /// The cheapest way to serve the stops before this one, and this stop's own figures.
  struct Prefix {
    double cost = 0;
    std::size_t last_cut = 0;
    typename Pricer::Load load;
    double from_depot = 0;
    double from_previous = 0;
  };

  /// A shortest path over the cuts.
  double split(std::size_t depot, Genes stops, const auto between) {
    const std::size_t home = this->distances_.depot_node(depot);
    for (std::size_t last = 0; last < stops.size(); ++last) {
      prefixes_[last].load = this->loads_[stops[last]];
      prefixes_[last].from_depot = between(home, stops[last]);
      prefixes_[last].from_previous = last > 0 ? between(stops[last - 1], stops[last]) : 0;
      typename Pricer::Load load;
      double to_home = between(stops[last], home);
      double least = unlimited;
      std::size_t best_cut = last;
      for (std::size_t cut = last + 1; cut-- > 0;) {
        const Prefix& first = prefixes_[cut];
        load = load + first.load;
        if (load.demand > this->capacity_) break;
        const double cost =
            first.cost + summable(this->pricer_.cost(load, first.from_depot + to_home));
        best_cut = cost < least ? cut : best_cut;
        least = std::min(least, cost);
        to_home += first.from_previous;
      }
      prefixes_[last + 1].cost = least;
      prefixes_[last + 1].last_cut = best_cut;
    }
    return prefixes_[stops.size()].cost;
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

std::unique_ptr<Decoder> make_greedy_decoder(const Instance& instance, const Distances& distances) {
  return make<GreedyDecoder>(instance, distances);
}

std::unique_ptr<Decoder> make_split_decoder(const Instance& instance, const Distances& distances) {
  return make<SplitDecoder>(instance, distances);
}

}  // namespace clrip::eea
