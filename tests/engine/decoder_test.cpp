#include "engine/algorithms/eea/decoder.hpp"

#include <set>

#include "tests/support/brute_force.hpp"
#include "tests/support/emulated_avx512.hpp"
#include "tests/support/testing.hpp"

#define CLRIP_SIEVE_ATTRIBUTES
#include "engine/algorithms/eea/sieve.hpp"

namespace clrip::test {
namespace {

using Genome = std::vector<SiteIndex>;

TEST(DepotSequences, EachWayKeepsEachDepotsStopsInOrder) {
  Random random(4);
  for (std::size_t retailers = 1; retailers <= 135; ++retailers) {
    for (const std::size_t depot_count : {1, 7, 32, 50, 51}) {
      const Instance instance = generated(depot_count, retailers);
      Genome depots(retailers);
      Genome order(retailers);
      // Often only the last few depots are open, as in a search.
      const std::size_t used = 1 + random.below(depot_count);
      for (SiteIndex& depot : depots)
        depot = static_cast<SiteIndex>(depot_count - 1 - random.below(used));
      const std::set open(depots.begin(), depots.end());
      eea::draw_ranks(order, random);
      const auto expect_sequences = [&](const char* way, auto sequence_of) {
        for (const std::size_t depot : open) {
          Genome expected = order;
          std::erase_if(expected, [&](SiteIndex stop) { return depots[stop] != depot; });
          ASSERT_TRUE(std::ranges::equal(sequence_of(depot), expected))
              << way << ", " << depot_count << " depots, " << retailers << " retailers";
        }
      };
      for (const Simd simd : {Simd::baseline, std::min(Simd::avx2, best_simd()), best_simd()}) {
        eea::DepotSequences sequences(instance, simd);
        ASSERT_TRUE(std::ranges::equal(sequences.sort_out(depots, order), open));
        expect_sequences("native", [&](std::size_t depot) { return sequences.of(depot); });
        for (const SiteIndex depot : open) {
          const Genes own = sequences.of(depot);
          const Genes after(own.data() + own.size(), eea::DepotSequences::spare_room);
          ASSERT_EQ(std::ranges::max(after), 0);
        }
      }
      const std::size_t stride = retailers + eea::DepotSequences::spare_room;
      Genome sieved(stride * depot_count);
      std::vector<std::uint32_t> ends(depot_count);
      const auto sieved_of = [&](std::size_t depot) {
        return std::span(sieved).first(ends[depot]).subspan(depot * stride);
      };
      Genome homes(stride, static_cast<SiteIndex>(depot_count));
      for (std::size_t i = 0; i < retailers; ++i) homes[i] = depots[order[i]];
      eea::sieve_in_passes(homes.data(), order, sieved.data(), stride, ends);
      expect_sequences("emulated in passes", sieved_of);
      if (retailers > eea::sieve_registers * eea::sieve_lanes) continue;
      std::ranges::fill(sieved, 0);
      eea::sieve_by_depot(depots, order, sieved.data(), stride, ends);
      expect_sequences("emulated", sieved_of);
    }
  }
}

TEST(SequenceCache, HitsOnlyTheSameStopsAtTheSameDepot) {
  for (const std::size_t length : {1, 2, 31, 32, 33, 64, 65, 100}) {
    eea::SequenceCache cache(length);
    Genome stops(length + eea::DepotSequences::spare_room);
    const Genome kept = stops;
    // Each question goes to the slot of the kept sequence, as it would if their hashes collided.
    const std::size_t slot = cache.slot_of(3, Genes(kept).first(length));
    const auto hits = [&](SiteIndex depot, std::size_t size) {
      return cache.holds(slot, depot, Genes(stops).first(size));
    };
    EXPECT_FALSE(hits(0, length));
    cache.store(slot, 3, Genes(kept).first(length), 7.5);
    EXPECT_EQ(cache.cost_in(slot), 7.5);
    EXPECT_TRUE(hits(3, length));
    EXPECT_FALSE(hits(2, length));
    EXPECT_FALSE(length > 1 && hits(3, length - 1));
    for (std::size_t i = 0; i < length; ++i) {
      stops[i] = i % 2 == 0 ? 1 : 0x8000;
      EXPECT_FALSE(hits(3, length)) << length << ' ' << i;
      stops[i] = 0;
    }
  }
}

TEST(Decoder, BothPriceWhatTheyDecode) {
  Random random(2);
  for (int trial = 0; trial < 150; ++trial) {
    const std::size_t retailers = trial == 0 ? 2500 : 1 + random.below(70);
    Instance instance = random_instance(random, 1 + random.below(6), retailers);
    if (trial % 10 == 9) instance.model.objective = Objective::distance;
    if (trial % 7 == 6) instance.model.metric = Metric::euclidean_x100_ceil;
    const Distances distances(instance);
    Genome depots(retailers);
    Genome order(retailers);
    for (const auto make : {eea::make_greedy_decoder, eea::make_split_decoder}) {
      const auto decoder = make(instance, distances);
      for (int genome = 0; genome < 2; ++genome) {
        eea::draw_depots(instance, depots, random);
        eea::draw_ranks(order, random);
        ASSERT_TRUE(close(decoder->cost(depots, order),
                          evaluate(instance, decoder->decode(depots, order)).cost.total()))
            << trial;
      }
    }
  }
}

TEST(Decoder, TheCacheChangesNoCostOfLongOrShortSequences) {
  Random random(6);
  for (const std::size_t retailers : {5, 70, 128, 300}) {
    const Instance instance = generated(3, retailers);
    const Distances distances(instance);
    const auto decoder = eea::make_greedy_decoder(instance, distances);
    eea::SequenceCache cache(retailers);
    Genome depots(retailers);
    Genome order(retailers);
    eea::draw_depots(instance, depots, random);
    eea::draw_ranks(order, random);
    for (int change = 0; change < 200; ++change) {
      const auto [first, second] = random.two_below(retailers);
      Genome& genome = random.chance(0.5) ? depots : order;
      std::swap(genome[first], genome[second]);
      ASSERT_EQ(decoder->cost(depots, order, &cache), decoder->cost(depots, order)) << retailers;
    }
  }
}

TEST(Decoder, TheOptimalSplitEqualsTheBestOfAllCuts) {
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    const Instance instance = random_instance(random, 1, 7);
    const Genome order = {0, 1, 2, 3, 4, 5, 6};
    double least = unlimited;
    for (unsigned cuts = 1; cuts < 128; cuts += 2) {
      Solution solution;
      for (const SiteIndex stop : order) {
        if ((cuts >> stop & 1U) != 0) solution.routes.emplace_back();
        solution.routes.back().retailers.push_back(stop);
      }
      error_of([&] { least = std::min(least, evaluate(instance, solution).cost.total()); });
    }
    const Distances distances(instance);
    EXPECT_TRUE(close(eea::make_split_decoder(instance, distances)->cost(Genome(7), order), least));
  }
}

TEST(Decoder, BothCutLongBatchesAsTheirPlainDefinitionsDo) {
  Random random(5);
  for (int trial = 0; trial < 40; ++trial) {
    const std::size_t retailers = 1 + random.below(30);
    Instance instance =
        trial % 2 == 0 ? generated(3, retailers) : random_instance(random, 3, retailers);
    if (trial % 8 == 3) instance.model.objective = Objective::distance;
    if (trial % 5 == 4) instance.model.route_capacity = unlimited;
    if (trial % 6 == 2) add_random_matrix(random, instance, false);
    Genome depots(retailers);
    Genome order(retailers);
    for (SiteIndex& depot : depots) depot = static_cast<SiteIndex>(random.below(3));
    eea::draw_ranks(order, random);
    Solution filled;
    double cheapest = 0;
    for (std::size_t depot = 0; depot < 3; ++depot) {
      std::vector<std::size_t> stops(order.begin(), order.end());
      std::erase_if(stops, [&](std::size_t stop) { return depots[stop] != depot; });
      std::vector<double> least = {0};
      for (auto last = stops.begin(); last != stops.end(); ++last) {
        if (last == stops.begin()) filled.routes.push_back({depot, {}});
        filled.routes.back().retailers.push_back(*last);
        if (cost_of_route(instance, filled.routes.back()) == unlimited) {
          filled.routes.back().retailers.pop_back();
          filled.routes.push_back({depot, {*last}});
        }
        double best = unlimited;
        for (auto first = stops.begin(); first <= last; ++first) {
          best = std::min(best, least[first - stops.begin()] +
                                    cost_of_route(instance, {depot, {first, last + 1}}));
        }
        least.push_back(best);
      }
      cheapest += least.back();
    }
    const Distances distances(instance);
    EXPECT_EQ(eea::make_greedy_decoder(instance, distances)->decode(depots, order), filled)
        << trial;
    const Solution split = eea::make_split_decoder(instance, distances)->decode(depots, order);
    double cost = 0;
    for (const Route& route : split.routes) cost += cost_of_route(instance, route);
    EXPECT_TRUE(close(cost, cheapest)) << trial;
  }
}

}  // namespace
}  // namespace clrip::test
