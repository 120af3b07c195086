// A decoder for EEA. Like the paper's, it ends a route where the next retailer does not fit.

#include <clrip/plugin.hpp>

using namespace clrip;

// This runs once, at the start of a run. The function that it returns runs millions of times.
SequenceDecoder make_decoder(const OperatorContext& context) {
  const Distances& distances = context.distances;
  return with_pricer(context.instance.model, [&](const auto& pricer) -> SequenceDecoder {
    return [&distances, pricer, loads = loads_of(pricer, context.instance)](
               std::size_t depot, Genes stops, std::vector<Route>* routes) {
      const std::size_t home = distances.depot_node(depot);
      double cost = 0;
      for (auto next = stops.begin(); next != stops.end();) {
        const auto first = next++;
        auto load = loads[*first];
        double length = distances(home, *first);
        for (; next != stops.end() && pricer.can_carry(load.demand + loads[*next].demand); ++next) {
          load = load + loads[*next];
          length += distances(next[-1], *next);
        }
        cost += pricer.cost(load, length + distances(next[-1], home));
        if (routes != nullptr) routes->push_back({depot, {first, next}});
      }
      return cost;
    };
  });
}

CLRIP_PLUGIN(plugin) {
  plugin.operators.push_back({"mine", "fills each route in turn", Decoding{make_decoder}});
}
