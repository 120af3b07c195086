#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip::lns {

/// What a cooling pays for the use of a depot, beside the cost of its routes.
struct DepotTerms {
  double capacity = unlimited;
  double penalty = 0;  ///< For each unit of demand above the capacity.
  double toll = 0;     ///< For having any route at all.
};

/// Whether a route joins a depot or leaves it.
enum class Transfer { joins, leaves };

/// The change in a sum when a route with this amount joins or leaves it.
template <class Number>
constexpr Number change_from(Transfer transfer, Number amount) {
  return transfer == Transfer::joins ? amount : -amount;
}

/// The demand and the routes at each depot, and what the terms charge for a change to them.
class DepotLedger {
 public:
  /// Any overload counts as at least `least_overload`, or a tiny one would be cheaper than any
  /// cure.
  explicit DepotLedger(std::size_t depots, double least_overload = 0)
      : accounts_(depots), least_overload_(least_overload) {}

  /// One for each depot of the instance.
  void set_terms(std::span<const DepotTerms> terms) {
    for (std::size_t depot = 0; depot < accounts_.size(); ++depot)
      accounts_[depot].terms = terms[depot];
  }

  void set_penalty(std::size_t depot, double penalty) { accounts_[depot].terms.penalty = penalty; }

  [[nodiscard]] const DepotTerms& terms(std::size_t depot) const { return accounts_[depot].terms; }
  [[nodiscard]] double demand(std::size_t depot) const { return accounts_[depot].demand; }
  [[nodiscard]] int routes(std::size_t depot) const { return accounts_[depot].routes; }

  /// The demand above the depot's capacity, which is negative while it has room.
  [[nodiscard]] double excess(std::size_t depot) const {
    return accounts_[depot].demand - accounts_[depot].terms.capacity;
  }

  [[nodiscard]] bool overloads_any(std::span<const std::size_t> depots) const {
    return std::ranges::any_of(depots, [&](std::size_t depot) { return excess(depot) > 0; });
  }

  /// What the depot's present overload costs.
  [[nodiscard]] double overload_cost(std::size_t depot) const {
    return terms(depot).penalty * overload_at(excess(depot));
  }

  /// The rise in the depot's penalty from this much more demand. Less demand gives a fall.
  [[nodiscard, gnu::always_inline]] double charge(std::size_t depot, double demand) const {
    const double before = excess(depot);
    return terms(depot).penalty * (overload_at(before + demand) - overload_at(before));
  }

  /// The same with the toll, where a whole route with this demand joins or leaves.
  [[nodiscard, gnu::always_inline]] double charge(std::size_t depot, double demand,
                                                  Transfer transfer) const {
    const bool opens_or_closes = routes(depot) == (transfer == Transfer::joins ? 0 : 1);
    return charge(depot, change_from(transfer, demand)) +
           (opens_or_closes ? change_from(transfer, terms(depot).toll) : 0);
  }

  /// Adds demand to one of the depot's routes.
  void book(std::size_t depot, double demand) { accounts_[depot].demand += demand; }

  /// Adds or takes away a whole route with this demand.
  void book(std::size_t depot, double demand, Transfer transfer) {
    accounts_[depot].demand += change_from(transfer, demand);
    accounts_[depot].routes += change_from(transfer, 1);
  }

  /// Keeps the terms.
  void clear() {
    for (Account& account : accounts_) account = {account.terms};
  }

 private:
  struct Account {
    DepotTerms terms;
    double demand = 0;
    int routes = 0;
  };

  [[nodiscard, gnu::always_inline]] double overload_at(double excess) const {
    return excess > 0 ? std::max(excess, least_overload_) : 0;
  }

  std::vector<Account> accounts_;
  double least_overload_;
};

}  // namespace clrip::lns
