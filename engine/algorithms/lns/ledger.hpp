#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/side_rows.hpp"
#include "engine/model/start.hpp"
#include "engine/model/validation.hpp"

namespace clrip::lns {

/// What a cooling may use of a side row, and what it pays for that beside the cost of its routes.
struct Tariff {
  double limit = unlimited;
  double penalty = 0;  ///< For each unit above the limit.
  double toll = 0;     ///< In a depot's row, for having any route at all.
};

/// One for each side row, and a last one for the hired vehicles. Nothing is charged yet.
inline std::vector<Tariff> plain_tariffs(const SideRows& rows) {
  std::vector<Tariff> tariffs;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const double limit = rows[row].term ? 0 : rows[row].limit;  // See TermBook::clear.
    tariffs.push_back({rows[row].is_whole() ? limit : working_limit(limit)});
  }
  tariffs.push_back({0});
  return tariffs;
}

/// Whether a route joins a row or leaves it.
enum class Transfer { joins, leaves };

/// The change in a sum when a route with this amount joins or leaves it.
template <class Number>
constexpr Number change_from(Transfer transfer, Number amount) {
  return transfer == Transfer::joins ? amount : -amount;
}

/// In place of a type of vehicle: one that the counts do not allow, and that no solution may keep.
inline constexpr std::size_t hired = any_number;

/// How much of each side row the tours use, and what the tariffs charge for a change to that. A
/// depot's number is also that of its capacity's row.
///
/// A row may be overloaded, at its penalty. But a penalty for one route too many would fall only
/// with that route's last retailer. So the rows that count routes always hold, and a route beyond
/// them is `hired`, at a penalty that grows with its demand.
class Ledger {
 public:
  /// The rows must outlive it.
  Ledger(const Instance& instance, const SideRows& rows)
      : rows_(rows),
        origins_(rows.origins()),
        accounts_(rows.size() + 2),
        mean_demand_(std::max(
            total_demand(instance) / static_cast<double>(instance.retailers.size()), tiny)),
        hires_(rows.size()),
        all_routes_(hires_ + 1),
        of_type_(vehicle_counts(instance).size(), all_routes_),
        at_depot_(instance.depots.size(), all_routes_) {
    set_tariffs(plain_tariffs(rows));
    for (std::size_t index = 0; index < rows.size(); ++index) {
      const SideRow& row = rows[index];
      if (!row.is_whole())
        accounts_[index].least_overload = least_overload_share * (row.term ? 1 : mean_demand_);
      if (row.counts_routes()) {
        std::size_t& if_no_type = row.depot ? at_depot_[*row.depot] : all_routes_;
        (row.vehicle ? of_type_[*row.vehicle] : if_no_type) = index;
        has_counts_ = true;
      } else if (!row.depot) {
        overall_.push_back(index);
        has_overall_rows_ |= !row.term;
      }
    }
    shared_ = overall_;
    if (has_counts_) shared_.push_back(hires_);
  }

  /// Laid out as `plain_tariffs`.
  void set_tariffs(std::span<const Tariff> tariffs) {
    for (std::size_t row = 0; row < tariffs.size(); ++row) accounts_[row].tariff = tariffs[row];
  }

  void set_penalty(std::size_t row, double penalty) { accounts_[row].tariff.penalty = penalty; }

  /// The rows beside the depots' that can be overloaded, with that of the hired vehicles.
  [[nodiscard]] std::span<const std::size_t> shared_rows() const { return shared_; }
  [[nodiscard]] const Tariff& tariff(std::size_t row) const { return accounts_[row].tariff; }
  [[nodiscard]] double used(std::size_t row) const { return accounts_[row].used; }
  [[nodiscard]] int routes(std::size_t depot) const { return accounts_[depot].routes; }

  /// The use above the row's limit, which is negative while it has room.
  [[nodiscard]] double excess(std::size_t row) const { return used(row) - tariff(row).limit; }

  [[nodiscard]] bool overloads_any(std::span<const std::size_t> rows) const {
    return std::ranges::any_of(rows, [&](std::size_t row) { return excess(row) > 0; });
  }

  /// What the overloads of these depots and of the rows over all routes cost.
  [[nodiscard]] double overload_cost(std::span<const std::size_t> depots) const {
    double cost = 0;
    for (const std::span<const std::size_t> rows : {depots, std::span(overall_)}) {
      for (const std::size_t row : rows) cost += tariff(row).penalty * overload(row, excess(row));
    }
    return cost;
  }

  /// The rise in the row's penalty from this much more use. Less use gives a fall.
  [[nodiscard, gnu::always_inline]] double charge(std::size_t row, double more) const {
    const double before = excess(row);
    return tariff(row).penalty * (overload(row, before + more) - overload(row, before));
  }

  /// The same with the toll, where a whole route with this demand joins or leaves a depot.
  [[nodiscard, gnu::always_inline]] double charge(std::size_t depot, double demand,
                                                  Transfer transfer) const {
    const bool opens_or_closes = routes(depot) == (transfer == Transfer::joins ? 0 : 1);
    return charge(depot, change_from(transfer, demand)) +
           (opens_or_closes ? change_from(transfer, tariff(depot).toll) : 0);
  }

  /// Adds demand to one of the depot's routes.
  void book(std::size_t depot, double demand) { accounts_[depot].used += demand; }

  /// Adds or takes away a whole route with this demand.
  void book(std::size_t depot, double demand, Transfer transfer) {
    accounts_[depot].used += change_from(transfer, demand);
    accounts_[depot].routes += change_from(transfer, 1);
  }

  /// Keeps the tariffs.
  void clear() {
    for (Account& account : accounts_) account = {account.tariff, account.least_overload};
  }

  // ---- The rows over all routes, apart from the counts

  [[nodiscard]] std::span<const std::size_t> overall_rows() const { return overall_; }
  /// Leaves out the terms' rows, which the TermBook books.
  [[nodiscard]] bool has_overall_rows() const { return has_overall_rows_; }

  /// 1 if the retailer counts as moved at this depot, and otherwise 0.
  [[nodiscard]] double moves(std::size_t retailer, std::size_t depot) const {
    return origins_ != nullptr && origins_->is_moved(retailer, depot) ? 1 : 0;
  }

  /// These two stand apart, so that a search without such rows does not pay for their code.
  [[nodiscard, gnu::noinline]] double charge_overall(const RouteUse& use, Transfer transfer) const {
    double rise = 0;
    for (const std::size_t row : overall_)
      rise += charge(row, change_from(transfer, rows_[row].use(use)));
    return rise;
  }

  [[gnu::noinline]] void book_overall(const RouteUse& use, Transfer transfer) {
    for (const std::size_t row : overall_) book(row, change_from(transfer, rows_[row].use(use)));
  }

  // ---- The counts

  [[nodiscard]] bool has_counts() const { return has_counts_; }
  /// Whether the model, and this depot, allow one more route.
  [[nodiscard]] bool has_route_left() const { return has_room(all_routes_); }
  [[nodiscard]] bool has_route_left(std::size_t depot) const { return has_room(at_depot_[depot]); }
  [[nodiscard]] bool has_free(std::size_t type) const { return has_room(of_type_[type]); }
  [[nodiscard]] bool has_hired() const { return used(hires_) > 0; }

  /// How many there are of each type; `any_number` where that cannot bind.
  [[nodiscard]] std::vector<std::size_t> counts() const {
    std::vector<std::size_t> all;
    for (const std::size_t row : of_type_) {
      const double count = std::max(tariff(row).limit, 0.0);
      all.push_back(count < unlimited ? static_cast<std::size_t>(count) : any_number);
    }
    return all;
  }

  /// What a tour with this vehicle and demand pays.
  [[nodiscard]] double charge_for_vehicle(std::size_t vehicle, double demand) const {
    return vehicle == hired ? tariff(hires_).penalty * (demand / mean_demand_ + retailers_in_a_hire)
                            : 0;
  }

  void book_vehicle(std::size_t depot, std::size_t vehicle, Transfer transfer) {
    const double change = change_from(transfer, 1.0);
    if (vehicle == hired) return book(hires_, change);
    for (const std::size_t row : {all_routes_, of_type_[vehicle], at_depot_[depot]})
      book(row, change);
  }

 private:
  struct Account {
    Tariff tariff;
    /// Any overload counts as at least this, or a tiny one would be cheaper than any cure.
    double least_overload = 0;
    double used = 0;
    int routes = 0;
  };

  [[nodiscard]] bool has_room(std::size_t row) const { return used(row) < tariff(row).limit; }

  [[nodiscard, gnu::always_inline]] double overload(std::size_t row, double excess) const {
    return excess > 0 ? std::max(excess, accounts_[row].least_overload) : 0;
  }

  const SideRows& rows_;
  const Origins* origins_;
  /// Of the side rows, of the hires, and a last one that stands for every count that is not set.
  std::vector<Account> accounts_;
  double mean_demand_;
  std::size_t hires_;
  std::size_t all_routes_;
  std::vector<std::size_t> of_type_;
  std::vector<std::size_t> at_depot_;
  std::vector<std::size_t> overall_;
  std::vector<std::size_t> shared_;
  bool has_overall_rows_ = false;
  bool has_counts_ = false;
};

}  // namespace clrip::lns
