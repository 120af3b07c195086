#pragma once

#include <optional>
#include <string>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/instance.hpp"

namespace clrip {

/// The positions of depots in the instance, ascending.
using DepotSet = std::vector<std::size_t>;

/// Which depots a solution pays for, and whether it may: the budget, the depots that are forced
/// open or closed, and the bounds on their number. Each function takes the depots that have a
/// route. The instance must outlive it.
class DepotRules {
 public:
  explicit DepotRules(const Instance& instance);
  /// With these statuses in place of the depots' own.
  DepotRules(const Instance& instance, std::vector<DepotStatus> statuses);

  [[nodiscard]] const std::vector<DepotStatus>& statuses() const { return statuses_; }

  /// Whether a depot without a route may have to be paid for.
  [[nodiscard]] bool may_open_idle_depots() const {
    return !forced_open_.empty() || instance_.model.min_open_depots > 1;
  }

  /// The depots in use, those forced open, and the cheapest others until there are enough.
  [[nodiscard]] DepotSet open_for(const DepotSet& used) const;
  /// What those cost.
  [[nodiscard]] double opening_cost(const DepotSet& used) const;

  /// For searches. Where a set is allowed, so is any part of it.
  [[nodiscard]] bool allows(const DepotSet& used, LimitRule rule = working_limit) const;
  /// The same for the reference evaluator, which forgives a little more rounding. Says what is
  /// wrong.
  [[nodiscard]] std::optional<std::string> find_breach(const DepotSet& used) const;
  /// All that is wrong, of which `find_breach` gives the first.
  [[nodiscard]] std::vector<std::string> breaches(const DepotSet& used) const;

  /// Whether any solution could use this depot.
  [[nodiscard]] bool is_usable(std::size_t depot, LimitRule rule = working_limit) const {
    return allows({depot}, rule);
  }

 private:
  [[nodiscard]] double total_cost(const DepotSet& open) const;

  const Instance& instance_;
  std::vector<DepotStatus> statuses_;
  DepotSet forced_open_;
  std::vector<std::size_t> undecided_by_cost_;
};

/// Whether a depot is forced open or closed, or their number is bounded.
bool has_depot_rules(const Instance& instance);

}  // namespace clrip
