// A mutation for EEA: a random retailer takes the depot of its nearest neighbour.

#include <clrip/plugin.hpp>

using namespace clrip;

void follow_neighbour(WritableGenes depots, Random& random, const OperatorContext& context) {
  const std::size_t moved = random.below(depots.size());
  std::size_t nearest = moved == 0 ? 1 : 0;
  for (std::size_t other = 0; other < depots.size(); ++other) {
    if (other != moved && context.distances(moved, other) < context.distances(moved, nearest))
      nearest = other;
  }
  depots[moved] = depots[nearest];
}

CLRIP_PLUGIN(plugin) {
  plugin.operators.push_back(
      {"nearby", "a retailer takes its neighbour's depot", DepotMutation{follow_neighbour}});
}
