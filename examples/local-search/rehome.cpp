// A local search for EEA: some retailers each try the depot of another, and stay if that gains.

#include <clrip/plugin.hpp>

using namespace clrip;

void rehome(WritableGenes depots, WritableGenes order, ChildPricing& pricing, Random& random,
            const OperatorContext& context) {
  double least = pricing.cost(depots, order);
  for (std::size_t left = context.settings.count("tries"); left > 0; --left) {
    if (pricing.should_stop()) return;
    SiteIndex& gene = depots[random.below(depots.size())];
    const SiteIndex before = gene;
    gene = depots[random.below(depots.size())];
    const double cost = pricing.cost(depots, order);
    if (cost >= least) gene = before;
    least = std::min(least, cost);
  }
}

CLRIP_PLUGIN(plugin) {
  plugin.operators.push_back({"rehome",
                              "retailers try other open depots",
                              ChildSearch{rehome},
                              {{"tries", SettingSpec::Type::integer, 20, "moves to try", 1}}});
}
