#pragma once

#include <vector>

#include "engine/algorithms/lns/constants.hpp"
#include "engine/algorithms/lns/depot_ledger.hpp"
#include "engine/model/quotas.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {

/// What the quotas leave free. A tour that has one of the instance's vehicles counts towards them.
/// Any other is *hired*, and no solution may keep it. It pays a penalty that grows with its demand,
/// so that each retailer who leaves it is a gain.
class Garage {
 public:
  /// In place of a type of vehicle.
  static constexpr std::size_t hired = any_number;

  explicit Garage(const Instance& instance)
      : full_{std::ssize(instance.retailers), {}, {}},
        mean_demand_(std::max(total_demand(instance) / static_cast<double>(full_.routes), tiny)) {
    full_.of_type.assign(vehicle_counts(instance).size(), full_.routes);
    full_.at_depot.assign(instance.depots.size(), full_.routes);
    for (const Quota& quota : quotas_of(instance)) {
      std::ptrdiff_t& if_no_type = quota.depot ? full_.at_depot[*quota.depot] : full_.routes;
      (quota.vehicle ? full_.of_type[*quota.vehicle] : if_no_type) =
          static_cast<std::ptrdiff_t>(quota.limit);
      is_limited_ = true;
    }
    clear();
  }

  /// Whether there is any quota.
  [[nodiscard]] bool is_limited() const { return is_limited_; }

  /// Whether the model, and this depot, allow one more route.
  [[nodiscard]] bool has_route_left() const { return free_.routes > 0; }
  [[nodiscard]] bool has_route_left(std::size_t depot) const { return free_.at_depot[depot] > 0; }

  [[nodiscard]] bool has_free(std::size_t type) const { return free_.of_type[type] > 0; }
  [[nodiscard]] bool has_hired() const { return hired_ > 0; }

  [[nodiscard]] double penalty() const { return penalty_; }
  void set_penalty(double penalty) { penalty_ = penalty; }

  /// What a tour with this vehicle and demand pays.
  [[nodiscard]] double charge(std::size_t vehicle, double demand) const {
    return vehicle == hired ? penalty_ * (demand / mean_demand_ + retailers_in_a_hire) : 0;
  }

  void book(std::size_t depot, std::size_t vehicle, Transfer transfer) {
    const std::ptrdiff_t change = change_from(transfer, std::ptrdiff_t{1});
    if (vehicle == hired) {
      hired_ += change;
      return;
    }
    free_.routes -= change;
    free_.of_type[vehicle] -= change;
    free_.at_depot[depot] -= change;
  }

  /// Keeps the penalty.
  void clear() {
    free_ = full_;
    hired_ = 0;
  }

 private:
  struct Stock {
    std::ptrdiff_t routes = 0;
    std::vector<std::ptrdiff_t> of_type;
    std::vector<std::ptrdiff_t> at_depot;
  };

  Stock full_;
  Stock free_;
  std::ptrdiff_t hired_ = 0;
  double mean_demand_;
  double penalty_ = 0;
  bool is_limited_ = false;
};

}  // namespace clrip::lns
