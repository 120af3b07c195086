#pragma once

#include <vector>

#include "clrip/depot_terms.hpp"
#include "engine/algorithms/lns/ledger.hpp"

namespace clrip::lns {

/// Follows what the depots' terms cost, and books the limits of all terms in the ledger.
///
/// Both kinds of limit are rows that may be overloaded. A `max_total` is used by the sum of the
/// amounts. A `max_each` has no room at all, and is used by each amount that is above it.
class TermBook {
 public:
  /// What a depot would be left with, once a tour has gone.
  struct Departure {
    std::size_t depot = 0;
    double saving = 0;
    Amounts amounts = {};
  };

  /// The instance must outlive it. Call `clear` first.
  TermBook(const Instance& instance, const SideRows& rows);

  [[nodiscard]] bool limits_routes() const { return !route_limits_.empty(); }
  [[nodiscard]] bool has_limits() const { return limits_routes() || !depot_limits_.empty(); }
  [[nodiscard]] bool counts_depots() const { return !depot_terms_.empty(); }
  [[nodiscard]] double depot_cost() const { return depot_cost_; }

  /// Whether a route with these amounts keeps to each `max_each`.
  [[nodiscard]] bool allows(const Amounts& amounts) const;

  /// While it is false, `charge_at` leaves the prices out, and heeds only the limits.
  void weigh_prices(bool weighs) { weighs_prices_ = weighs; }

  /// Takes out all tours. The ledger must have just been cleared.
  void clear(Ledger& ledger);

  /// These two note a change, which counts once it is settled.
  void count(std::size_t depot, const Served& served, Transfer transfer);
  void count(const Amounts& route, Transfer transfer);

  /// Returns the rise in the depots' costs and in the penalties.
  double settle(Ledger& ledger);

  /// What the ledger would charge if a route's amounts changed.
  [[nodiscard]] double charge(const Ledger& ledger, const Amounts& before,
                              const Amounts& after) const;

  [[nodiscard]] Departure departure(std::size_t depot, const Served& served) const;

  /// The rise if these retailers joined the depot, perhaps coming from another.
  [[nodiscard]] double charge_at(const Ledger& ledger, std::size_t depot, const Served& served,
                                 const Departure* from = nullptr) const;

 private:
  struct TermLimit {
    std::size_t row = 0;
    std::size_t term = 0;
    double limit = 0;
    bool is_on_each = false;
    double unit = 1;     ///< The amount that uses 1 of the row.
    double waiting = 0;  ///< The use that is not yet settled.

    [[nodiscard]] double use(const Amounts& amounts) const;
  };

  /// A sum with the error of its roundings. So what is taken out leaves nothing behind, which
  /// could be negative under a root.
  struct RunningSum {
    double sum = 0;
    double error = 0;
    double peak = 0;

    void add(double more);
    [[nodiscard]] double with(double more) const;
  };

  struct DepotState {
    RunningSum demand = {};
    std::array<RunningSum, max_sums> sums = {};
    Served served = {};
    Amounts amounts = {};
    double cost = 0;
    bool is_settled = true;
  };

  DepotTerms depot_terms_;
  std::size_t sum_count_ = 0;
  std::vector<TermLimit> route_limits_;
  std::vector<TermLimit> depot_limits_;
  std::vector<DepotState> depots_;
  std::vector<std::size_t> unsettled_;
  double depot_cost_ = 0;
  bool weighs_prices_ = true;
};

}  // namespace clrip::lns
