#include "analysis/inference/fronts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_fronts_of_a_term = 4;

/// By more than rounding.
bool is_clearly_less(double first, double second) {
  return first < second - 1e-9 * std::abs(second);
}

std::vector<Front::Point> unbeaten_of(std::vector<Front::Point> points) {
  sort_rising(points, &Front::Point::cost);
  std::vector<Front::Point> unbeaten;
  for (const Front::Point& point : points) {
    if (!unbeaten.empty() && !is_clearly_less(point.amount, unbeaten.back().amount)) continue;
    while (!unbeaten.empty() && !is_clearly_less(unbeaten.back().cost, point.cost))
      unbeaten.pop_back();
    unbeaten.push_back(point);
  }
  return unbeaten;
}

double cost_of_a_unit(const Front::Point& from, const Front::Point& to) {
  return (to.cost - from.cost) / (from.amount - to.amount);
}

/// By the best of the steps from the first point to a later one. The very next point may be that of
/// a weak algorithm, and would overstate it.
double cost_of_the_next_unit(std::span<const Front::Point> points) {
  double least = unlimited;
  for (const Front::Point& later : points.subspan(1))
    least = std::min(least, cost_of_a_unit(points.front(), later));
  return least;
}

/// Where the best steps end: the dearest way of all to the last point.
double cost_of_the_last_unit(std::span<const Front::Point> points) {
  double most = 0;
  for (const Front::Point& earlier : points.first(points.size() - 1))
    most = std::max(most, cost_of_a_unit(earlier, points.back()));
  return most;
}

/// Makes the fronts of one term, whose `keys` are axes.
class FrontFinder {
 public:
  FrontFinder(const Observations& observations, std::string term, std::vector<std::string> keys)
      : observations_(observations),
        study_(observations.study()),
        term_(std::move(term)),
        prefix_("terms." + term_ + '.'),
        keys_(std::move(keys)),
        is_by_limit_(keys_ == std::vector{prefix_ + "max_each"}),
        total_(observations.measure("terms." + term_)) {}

  void add_to(std::vector<Front>& fronts) const {
    std::vector<std::string> others;
    for (const Factor& factor : factors_of(observations_, observations_.compared())) {
      std::ranges::copy_if(factor.keys, std::back_inserter(others), [&](const std::string& key) {
        return factor.is_of_instances && std::ranges::count(keys_, key) == 0;
      });
    }
    Sample sample = observations_.compared();
    std::erase_if(sample, [&](const Observation* one) { return !amount_of(*one); });
    std::size_t added = 0;
    for (const Group& group : observations_.group(sample, others)) {
      if (added == most_fronts_of_a_term) return;
      if (observations_.group(group.members, keys_).size() < 2) continue;
      Front front = front_of(group.members);
      if (front.points.size() < 2) continue;
      if (!others.empty()) front.where = " at " + describe_levels(others, group.levels);
      fronts.push_back(std::move(front));
      ++added;
    }
  }

 private:
  /// The same sites under any model.
  using Sites = std::pair<std::string, std::uint64_t>;

  [[nodiscard]] Sites sites_of(const Observation& one) const {
    const Case& own = study_.cases[one.run.case_index];
    return {own.name, own.first_seed};
  }

  [[nodiscard]] std::optional<double> level_of(const Observation& one, const char* key) const {
    return parse_number(study_.level(one.run, prefix_ + key));
  }

  [[nodiscard]] std::optional<double> amount_of(const Observation& one) const {
    return is_by_limit_ && total_(one) ? level_of(one, "max_each") : total_(one);
  }

  [[nodiscard]] double other_cost_of(const Observation& one) const {
    return one.result->cost - level_of(one, "price").value_or(0) * total_(one).value();
  }

  [[nodiscard]] Front front_of(const Sample& sample) const {
    std::set<Sites> instances;
    for (const Observation* one : sample) instances.insert(sites_of(*one));
    Front front{term_, is_by_limit_ ? "the max_each of " + term_ : term_, "",
                instances.size() == 1 ? "the plans of " + in_quotes(instances.begin()->first)
                                      : "means over " + counted(instances.size(), "instance")};
    for (const Group& setting : by_setup(observations_, sample)) {
      for (const Group& cell : observations_.group(setting.members, keys_)) {
        const std::string levels = replace_all(describe_levels(keys_, cell.levels), prefix_, "");
        add_points({front.settings.size(), levels}, cell.members, instances.size(), front.points);
      }
      front.settings.push_back(setting.levels.front());
    }
    front.unbeaten = unbeaten_of(front.points);
    return front;
  }

  /// Runs that have no plan on some instance get no point, since their means would be of others.
  void add_points(Front::Point point, const Sample& runs, std::size_t instances,
                  std::vector<Front::Point>& points) const {
    std::map<Sites, std::pair<std::vector<double>, std::vector<double>>> by_instance;
    for (const Observation* one : runs) {
      auto& [amounts, costs] = by_instance[sites_of(*one)];
      point.amount = amounts.emplace_back(amount_of(*one).value());
      point.cost = costs.emplace_back(other_cost_of(*one));
      if (instances == 1) points.push_back(point);
    }
    if (instances == 1 || by_instance.size() < instances) return;
    point.amount = point.cost = 0;
    for (const auto& [sites, figures] : by_instance) {
      point.amount += mean(figures.first) / static_cast<double>(instances);
      point.cost += mean(figures.second) / static_cast<double>(instances);
    }
    points.push_back(point);
  }

  const Observations& observations_;
  const Study& study_;
  std::string term_;
  std::string prefix_;
  std::vector<std::string> keys_;
  bool is_by_limit_;
  Measure total_;
};

}  // namespace

std::string Front::text() const {
  const std::string lead = fmt::format("Cost against {}{} ({}): ", quantity, where, basis);
  const Point& cheapest = unbeaten.front();
  const Point& least = unbeaten.back();
  if (unbeaten.size() == 1) {
    return lead + fmt::format("{} with {} is lowest in both, so the runs show no trade.",
                              settings[cheapest.setting], cheapest.levels);
  }
  const std::string first = Cell::significant(cost_of_the_next_unit(unbeaten)).text;
  const std::string last = Cell::significant(cost_of_the_last_unit(unbeaten)).text;
  return lead +
         fmt::format(
             "going from {} down to {} adds {} to the other costs. A unit less costs {}.",
             Cell::amount(cheapest.amount).text, Cell::amount(least.amount).text,
             Cell::amount(least.cost - cheapest.cost).text,
             first == last ? first : fmt::format("{} at first, and {} at the end", first, last));
}

Table Front::table(const std::string& study) const {
  Table table{fmt::format("{}-front-{}", study, term),
              fmt::format("The front of cost and {}{}", quantity, where),
              {"algorithm", "with", quantity, "other costs", "the next unit costs"}};
  for (std::size_t i = 0; i < unbeaten.size(); ++i) {
    const Point& point = unbeaten[i];
    table.rows.push_back({{settings[point.setting]},
                          {point.levels},
                          Cell::amount(point.amount),
                          Cell::amount(point.cost),
                          i + 1 < unbeaten.size() ? Cell::significant(cost_of_the_next_unit(
                                                        std::span(unbeaten).subspan(i)))
                                                  : Cell()});
  }
  table.notes.push_back(fmt::format(
      "These are {}, and none that was run is lower in both. The next unit's cost is that of the "
      "best step to a later row.",
      basis.starts_with("the ") ? "among " + basis : basis));
  return table;
}

std::vector<Front> fronts_of(const Observations& observations) {
  std::map<std::string, std::vector<std::string>> keys_by_term;
  for (const Factor& factor : factors_of(observations, observations.compared())) {
    for (const std::string& key : factor.keys) {
      const std::vector<std::string> parts = split(key, '.');
      if (factor.is_of_instances && parts.size() == 3 && parts[0] == "terms" &&
          (parts[2] == "price" || parts[2].starts_with("max_")))
        keys_by_term[parts[1]].push_back(key);
    }
  }
  std::vector<Front> fronts;
  for (const auto& [term, keys] : keys_by_term)
    FrontFinder(observations, term, keys).add_to(fronts);
  return fronts;
}

}  // namespace clrip
