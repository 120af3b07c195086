#include "engine/algorithms/lns/soft_roads.hpp"

#include <algorithm>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/geometry.hpp"

namespace clrip::lns {
namespace {

/// The median of the retailers' second shortest legs, since a route needs two of each.
double usual_leg(const Instance& instance, const Distances& distances) {
  std::vector<double> legs;
  std::vector<double> own(node_count(instance));
  for (std::size_t from = 0; from < instance.retailers.size(); ++from) {
    for (std::size_t to = 0; to < own.size(); ++to) own[to] = distances(from, to);
    std::ranges::sort(own);
    legs.push_back(own[std::min<std::size_t>(2, own.size() - 1)]);
  }
  std::ranges::sort(legs);
  return legs[legs.size() / 2];
}

}  // namespace

std::vector<Distances> soften_roads(const Instance& instance, const Distances& distances,
                                    const Stop& stop) {
  const std::size_t nodes = node_count(instance);
  if (!instance.distances || nodes < least_sites_to_soften || nodes > most_sites_to_soften)
    return {};
  const Distances shortest = distances.shortest_ways(stop);
  const double leg = usual_leg(instance, distances);
  std::vector<Distances> softened;
  Instance soft = instance;
  for (const double fine : road_fines) {
    auto legs = std::make_shared<std::vector<double>>(*instance.distances);
    double shortened = 0;
    for (std::size_t i = 0; i < legs->size(); ++i) {
      const double way_round = shortest(i / nodes, i % nodes) + fine * leg;
      shortened += way_round < (*legs)[i] ? 1 : 0;
      (*legs)[i] = std::min((*legs)[i], way_round);
    }
    if (shortened < least_share_of_missing_roads * static_cast<double>(legs->size())) break;
    soft.distances = std::move(legs);
    softened.emplace_back(soft);
  }
  return softened;
}

}  // namespace clrip::lns
