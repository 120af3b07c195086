#include "engine/algorithms/lns/population.hpp"

#include <algorithm>
#include <cmath>
#include "engine/algorithms/lns/constants.hpp"
#include "engine/support/order.hpp"

namespace clrip::lns {
namespace {

/// A solution, with the nodes before and after each retailer.
struct Member {
  Member(Candidate from, const Instance& instance)
      : candidate(std::move(from)), links(instance.retailers.size()) {
    for (const Route& route : candidate.solution.routes) {
      const std::vector<std::size_t>& stops = route.retailers;
      const std::size_t home = links.size() + route.depot;
      for (std::size_t i = 0; i < stops.size(); ++i) {
        links[stops[i]] = {static_cast<SiteIndex>(i > 0 ? stops[i - 1] : home),
                           static_cast<SiteIndex>(i + 1 < stops.size() ? stops[i + 1] : home)};
      }
    }
  }

  /// The share of its links that the other lacks, in either direction.
  [[nodiscard]] double difference_to(const Member& other) const {
    int lacking = 0;
    for (std::size_t i = 0; i < links.size(); ++i) {
      const auto [before, after] = other.links[i];
      for (const SiteIndex node : {links[i].first, links[i].second})
        lacking += static_cast<int>(node != before) & static_cast<int>(node != after);
    }
    return lacking / (2.0 * static_cast<double>(links.size()));
  }

  Candidate candidate;
  std::vector<std::pair<SiteIndex, SiteIndex>> links;
};

/// Takes the cheapest, again and again, of those that differ enough from all taken so far. Where
/// none does, it takes the one that differs most.
std::vector<Member> survivors(std::vector<Member> members, double least_difference) {
  sort_rising(members, [](const Member& one) { return one.candidate.cost; });
  std::vector<double> differences(members.size(), unlimited);
  std::vector<Member> taken;
  while (taken.size() < population_size && !members.empty()) {
    auto next = std::ranges::find_if(differences, [&](double d) { return d > least_difference; });
    if (next == differences.end()) next = std::ranges::max_element(differences);
    const auto member = members.begin() + (next - differences.begin());
    taken.push_back(std::move(*member));
    members.erase(member);
    differences.erase(next);
    for (std::size_t i = 0; i < members.size(); ++i)
      differences[i] = std::min(differences[i], members[i].difference_to(taken.back()));
  }
  return taken;
}

Cooling conceive(SearchContext& context, std::span<const Member> members) {
  Random& random = context.random();
  const auto parent = [&]() -> const Candidate& {
    const Candidate& first = members[random.below(members.size())].candidate;
    const Candidate& second = members[random.below(members.size())].candidate;
    return first.cost <= second.cost ? first : second;
  };
  const Candidate& host = parent();
  const Candidate& donor = members[random.below(members.size())].candidate;
  const std::size_t centre = random.below(context.instance().retailers.size());
  const std::size_t count = 1 + random.below((donor.solution.routes.size() + 1) / 2);
  const Solution child =
      graft(host.solution, donor.solution, centre, count, context.instance(), context.distances());
  const DepotSet mixed = context.with_cheap_depots(depots_of(child));
  const bool is_mixed =
      random.chance(chance_of_mixed_depots) && context.sets().suffices(mixed) &&
      context.sets().rules().allows(mixed) &&
      context.sets().opening_cost(mixed) <= std::max(context.sets().opening_cost(host.depots),
                                                     context.sets().opening_cost(donor.depots));
  Cooling cooling = context.plan(is_mixed ? mixed : host.depots, child, child_heat);
  if (random.chance(chance_of_squeeze)) cooling.squeeze = context.draw_squeeze();
  return cooling;
}

}  // namespace

Solution graft(const Solution& host, const Solution& donor, std::size_t centre, std::size_t count,
               const Instance& instance, const Distances& distances) {
  std::vector<std::pair<double, std::size_t>> by_distance;
  for (const Route& route : donor.routes) {
    double nearest = unlimited;
    for (const std::size_t stop : route.retailers)
      nearest = std::min(nearest, distances(centre, stop));
    by_distance.emplace_back(nearest, by_distance.size());
  }
  std::ranges::sort(by_distance);
  Solution child;
  std::vector<bool> is_taken(instance.retailers.size());
  for (const auto& [nearest, index] : std::span(by_distance).first(count)) {
    child.routes.push_back(donor.routes[index]);
    for (const std::size_t stop : donor.routes[index].retailers) is_taken[stop] = true;
  }
  for (Route route : host.routes) {
    const std::size_t lost =
        std::erase_if(route.retailers, [&](std::size_t stop) { return is_taken[stop]; });
    if (route.retailers.size() > lost) child.routes.push_back(std::move(route));
  }
  return child;
}

Candidate breed(SearchContext& context, std::vector<Candidate> founders, double until) {
  Budget& budget = context.budget();
  const double first = budget.used();
  const double iterations =
      std::floor(std::max(child_effort * static_cast<double>(context.instance().retailers.size()),
                          (until - first) * budget.expected_iterations() / most_children));
  std::vector<Member> members;
  for (std::vector<Candidate> newcomers = std::move(founders);;) {
    for (Candidate& newcomer : newcomers) {
      if (newcomer.is_feasible()) members.emplace_back(std::move(newcomer), context.instance());
    }
    const double used = budget.used();
    const double left = used < until ? (until - used) / (until - first) : 0;
    members = survivors(std::move(members), first_difference * left);
    if (left == 0) return std::move(members.front().candidate);
    std::vector<Cooling> children;
    while (children.size() < budget.width(children_a_wave))
      children.push_back(conceive(context, members));
    newcomers = context.improve(children, {until - used, iterations});
  }
}

}  // namespace clrip::lns
