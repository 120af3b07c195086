// A decoder for EEA. Like the paper's, it ends a route where the next retailer does not fit.

#include <clrip/plugin.hpp>

using namespace clrip;

// This runs once, at the start of a run. The function that it returns runs millions of times, so it
// gets the model's own pricer and the instance's own way to a distance, which it can inline.
SequenceDecoder make_decoder(const OperatorContext& context) {
  return with_pricer(context.instance.model, [&](const auto& pricer) {
    return context.distances.with_lookup([&](const auto between) -> SequenceDecoder {
      return [=, &distances = context.distances, loads = loads_of(pricer, context.instance)](
                 std::size_t depot, Genes stops, std::vector<Route>* routes) {
        const std::size_t home = distances.depot_node(depot);
        double cost = 0;
        for (auto next = stops.begin(); next != stops.end();) {
          const auto first = next++;
          auto load = loads[*first];
          double length = between(home, *first);
          for (; next != stops.end(); ++next) {
            if (!pricer.can_carry(load.demand + loads[*next].demand)) break;
            load = load + loads[*next];
            length += between(next[-1], *next);
          }
          cost += pricer.cost(load, length + between(next[-1], home));
          if (routes != nullptr) [[unlikely]]
            routes->push_back({depot, {first, next}});
        }
        return cost;
      };
    });
  });
}

CLRIP_PLUGIN(plugin) {
  plugin.operators.push_back({"mine", "fills each route in turn", Decoding{make_decoder}});
}
