#pragma once

#include <optional>
#include <span>
#include <vector>

namespace clrip {

/// A limit on a sum that depends on the routes' vehicles, such as their carbon.
struct Ration {
  std::vector<double> amounts;  ///< For each route and type, laid out as the costs.
  double limit = 0;
};

struct RationedAssignment {
  std::vector<std::optional<std::size_t>> types;
  /// False if there were too many choices to try, so that a cheaper one may have been missed.
  bool is_least = true;
};

/// `assign_vehicles`, within these limits too. Where it finds no such choice, it ignores them.
RationedAssignment assign_within(std::span<const double> costs, std::span<const std::size_t> counts,
                                 std::span<const Ration> rations);

}  // namespace clrip
