#pragma once

// What the model's terms cost at a depot. Those of a route are in the pricer's cost.

#include <memory>
#include <span>
#include <vector>

#include "clrip/detail/served.hpp"
#include "clrip/instance.hpp"

namespace clrip {

/// The instance must outlive it. Its copies share their formulas, and so must stay on one thread.
class DepotTerms {
 public:
  explicit DepotTerms(const Instance& instance);

  /// What a plan pays, beside the opening cost, if the routes of this depot serve these retailers.
  /// It is 0 if there are none, and `unlimited` above a `max_each`. Throws InputError where an
  /// amount is negative or not finite.
  [[nodiscard]] double cost(std::size_t depot, std::span<const std::size_t> retailers) const;

  // The rest is for clrip's own searches, and may change.

  /// Whether no depot's term has a price or a limit. `served_by` must then not be asked.
  [[nodiscard]] bool empty() const { return parts_ == nullptr; }

  [[nodiscard]] const Served& served_by(std::size_t retailer) const { return served_[retailer]; }
  [[nodiscard]] Served served_by(std::span<const std::size_t> retailers) const;

  /// These heed no limit. The last sets the amounts of the terms that it counts.
  [[nodiscard]] double cost_of_all(std::span<const Served> by_depot) const;
  [[nodiscard]] double cost_of(std::size_t depot, const Served& served) const;
  double cost_of(std::size_t depot, const Served& served, Amounts& amounts) const;

 private:
  struct Parts;

  std::shared_ptr<const Parts> parts_;
  std::span<const Served> served_;
};

}  // namespace clrip
