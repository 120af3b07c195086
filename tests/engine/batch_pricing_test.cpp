#include <thread>

#include "clrip/pricer.hpp"
#include "tests/support/testing.hpp"

namespace clrip::test {
namespace {

/// Prices random routes in one batch, and then one by one. Some are beyond every limit.
template <class Pricer>
void expect_batch_to_match(const Pricer& pricer, const Instance& instance, Random& random) {
  const auto singles = loads_of(pricer, instance);
  std::vector<typename Pricer::Load> loads(random.below(random.chance(0.2) ? 150 : 20));
  std::vector<double> lengths;
  for (auto& load : loads) {
    for (std::size_t stops = 1 + random.below(6); stops > 0; --stops)
      load = load + singles[random.below(singles.size())];
    if (random.chance(0.1)) load.demand *= random.chance(0.5) ? 1e7 : 1e-3;
    lengths.push_back(random.chance(0.1) ? 0 : 600 * random.unit());
  }
  // The first batch may meet pieces that the table lacks, and the second finds them fitted.
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<double> costs(loads.size());
    pricer.costs(loads, lengths, costs);
    for (std::size_t i = 0; i < loads.size(); ++i)
      ASSERT_EQ(costs[i], pricer.cost(loads[i], lengths[i])) << "route " << i;
  }
}

TEST(BatchPricing, GivesExactlyTheCostsOfSingleRoutes) {
  // A new thread starts with an empty table.
  std::thread([] {
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
      SCOPED_TRACE(trial);
      Instance instance = trial % 2 == 0 ? generated(2, 12) : random_instance(random, 2, 12);
      if (trial % 4 == 2) instance.model.lead_time_demand.distribution = Distribution::normal;
      if (trial % 5 == 4) make_classical(random, instance);
      if (trial % 3 == 2) add_fleet(random, instance);
      with_pricer(instance.model,
                  [&](const auto& pricer) { expect_batch_to_match(pricer, instance, random); });
    }
  }).join();
}

}  // namespace
}  // namespace clrip::test
