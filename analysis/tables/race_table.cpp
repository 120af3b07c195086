#include "analysis/tables/race_table.hpp"

#include <algorithm>

#include "analysis/statistics/descriptive.hpp"

namespace clrip {

void add_costs_of_race(const Observations& observations, Table& table) {
  const std::vector<Group> rows =
      observations.group(observations.compared(), observations.study().tables.front().rows);
  if (rows.empty()) return;
  const Measure cost = observations.measure("cost");
  const Group& longest = *std::ranges::min_element(rows, {}, [&](const Group& row) {
    const std::vector<double> costs = values_of(row.members, cost);
    return std::pair(-std::ssize(costs), costs.empty() ? 0 : mean(costs));
  });
  std::map<std::pair<std::size_t, std::size_t>, double> leading;
  for (const Observation* one : longest.members) {
    if (one->is_ok()) leading[{one->run.case_index, one->run.replicate}] = one->result->cost;
  }
  table.header.insert(table.header.end(), {"mean cost", "leader's there", "extra %"});
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::vector<double> own;
    std::vector<double> other;
    for (const Observation* one : rows[i].members) {
      const auto found = leading.find({one->run.case_index, one->run.replicate});
      if (!one->is_ok() || found == leading.end()) continue;
      own.push_back(one->result->cost);
      other.push_back(found->second);
    }
    std::vector<Cell>& row = table.rows[i];
    if (!own.empty()) row.insert(row.end(), {Cell::amount(mean(own)), Cell::amount(mean(other))});
    if (!own.empty() && mean(other) > 0)
      row.push_back(Cell::fixed(100 * (mean(own) / mean(other) - 1), 2));
    row.resize(table.header.size(), {"n/a"});
  }
  table.notes.emplace_back(
      "The rows ran on different instances, so compare their extra cost and not their means. The "
      "leader is the one with the most runs.");
}

}  // namespace clrip
