#include "engine/algorithms/exact/opening_rows.hpp"

#include <algorithm>

#include "clrip/detail/limits.hpp"

namespace clrip::exact {

std::vector<OpeningRow> opening_rows(const Instance& instance) {
  const double budget = outer_limit(instance.model.budget);
  std::vector<double> shares;
  shares.reserve(instance.depots.size());
  for (const Depot& depot : instance.depots) {
    // Any share above 1 rules a depot out, and a moderate one suits the solvers.
    shares.push_back(depot.opening_cost > 0 ? std::min(depot.opening_cost / budget, 2.0) : 0);
  }
  // The budget opens the most depots by taking the cheapest.
  std::vector<double> rising = shares;
  std::ranges::sort(rising);
  std::size_t most_open = 0;
  double spent = 0;
  for (const double share : rising) most_open += (spent += share) <= 1 ? 1U : 0U;
  most_open = std::min(most_open, instance.model.max_open_depots.value_or(most_open));

  const auto at_most = [&](std::size_t count) {
    return OpeningRow{std::vector(shares.size(), 1 / static_cast<double>(count)), 1};
  };
  const auto at_least = [&](std::size_t count) {
    return OpeningRow{std::vector(shares.size(), -1 / static_cast<double>(count)), -1};
  };
  std::vector<OpeningRow> rows;
  if (spent > 1) rows.push_back({shares});
  if (most_open < shares.size()) rows.push_back(at_most(std::max<std::size_t>(most_open, 1)));
  if (instance.model.min_open_depots > 1) rows.push_back(at_least(instance.model.min_open_depots));
  return rows;
}

}  // namespace clrip::exact
