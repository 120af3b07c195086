#include "experiments/tune/contest.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/support/order.hpp"
#include "engine/support/portable_math.hpp"
#include "experiments/dropping.hpp"

namespace clrip {
namespace {

/// The others are too far down to run again.
constexpr std::size_t most_rivals = 40;

/// One configuration's cost in each block that it has run.
using Record = std::map<std::size_t, double>;

/// Two configurations in the blocks that both have run.
struct Meeting {
  std::vector<double> extra_costs;  ///< Of the first, in per cent.
  std::size_t only_first_failed = 0;
  std::size_t only_second_failed = 0;

  Meeting(const Record& first, const Record& second) {
    for (const auto& [block, cost] : first) {
      if (!second.contains(block)) continue;
      const double other = second.at(block);
      if (std::isinf(cost) != std::isinf(other))
        ++(std::isinf(cost) ? only_first_failed : only_second_failed);
      if (std::isfinite(cost + other) && std::min(cost, other) > 0)
        extra_costs.push_back(100 * portable_log(cost / other));
    }
  }
};

double failure_rate_in(const Record& record) {
  const auto failures =
      std::ranges::count_if(record, [](const auto& run) { return std::isinf(run.second); });
  return static_cast<double>(failures) / static_cast<double>(record.size());
}

}  // namespace

std::vector<std::size_t> still_in_the_race(std::span<const Trial> trials,
                                           const std::vector<double>& estimates,
                                           double max_failure_rate) {
  std::vector<Record> records(estimates.size());
  for (const Trial& trial : trials) records[trial.configuration][trial.block] = trial.cost;
  std::vector<std::size_t> field = rising_order(estimates);
  std::erase_if(field, [&](std::size_t one) {
    return records[one].empty() || failure_rate_in(records[one]) == 1;
  });
  std::vector<std::size_t> reliable;
  for (const std::size_t one : field) {
    const auto is_more_reliable = [&](std::size_t rival) {
      const Meeting meeting(records[one], records[rival]);
      return is_shown_to_fail_more(meeting.only_first_failed, meeting.only_second_failed,
                                   std::min(field.size(), most_rivals), true);
    };
    const double rate = failure_rate_in(records[one]);
    if (max_failure_rate >= 0 ? rate <= max_failure_rate
                              : rate == 0 || std::ranges::none_of(field, is_more_reliable))
      reliable.push_back(one);
    if (reliable.size() > most_rivals) break;
  }
  if (!reliable.empty()) field = std::move(reliable);
  if (field.empty()) return field;
  std::vector<std::vector<double>> differences;
  for (const std::size_t rival : std::span(field).subspan(1))
    differences.push_back(Meeting(records[rival], records[field.front()]).extra_costs);
  std::vector<std::size_t> alive = {field.front()};
  std::size_t place = 0;
  for (const std::optional<double>& least : least_extra_costs(differences, 0)) {
    ++place;
    if (least.value_or(0) <= 0) alive.push_back(field[place]);
  }
  return alive;
}

}  // namespace clrip
