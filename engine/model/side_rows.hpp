#pragma once

// The limits that say that a sum over routes must not pass a number. The checker, the linear
// programs, `lns` and the explanation of infeasibility all read this one list.

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "clrip/solution.hpp"

namespace clrip {

class Origins;

/// The value of a count that sets no limit.
inline constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

/// What a route brings to the rows, or a change in that.
struct RouteUse {
  std::size_t depot = 0;
  std::size_t vehicle = 0;
  double routes = 0;
  double demand = 0;
  double moved = 0;                      ///< Retailers that have another depot than in the start.
  std::span<const double> amounts = {};  ///< Of the model's terms, where they are known.
};

struct SideRow {
  double RouteUse::*measure;  ///< Null in a term's row.
  double limit = unlimited;
  std::optional<std::size_t> depot = std::nullopt;    ///< If set, only its routes count.
  std::optional<std::size_t> vehicle = std::nullopt;  ///< Likewise.
  std::optional<std::size_t> term = std::nullopt;
  /// Whether this is the term's `max_each`. That is no sum, so no route is said to use it.
  bool is_on_each = false;

  [[nodiscard]] bool covers(std::size_t route_depot, std::size_t route_vehicle) const {
    return depot.value_or(route_depot) == route_depot &&
           vehicle.value_or(route_vehicle) == route_vehicle;
  }

  [[nodiscard]] double use(const RouteUse& route) const {
    if (term) return is_on_each || route.amounts.empty() ? 0 : route.amounts[*term];
    return covers(route.depot, route.vehicle) ? route.*measure : 0;
  }

  [[nodiscard]] bool counts_routes() const { return measure == &RouteUse::routes; }
  /// Whether its sums are whole numbers, which no rounding can touch.
  [[nodiscard]] bool is_whole() const { return !term && measure != &RouteUse::demand; }
};

/// How a user knows a row.
struct RowWords {
  std::string key;    ///< Such as "max_routes".
  std::string owner;  ///< Such as " at 'Seoul'", or empty.
  std::string user;   ///< Such as "depot 'Seoul' has".
  std::string unit;   ///< Such as "route", or empty.
};

RowWords words_for(const SideRow& row, const Instance& instance);

/// Gives the row's key another value, where that is kept. `unlimited` takes the limit away.
void set_limit(const SideRow& row, double limit, Instance& instance,
               std::optional<std::size_t>& max_moved);

/// Row d is the capacity of depot d, even where that has none. The *shared* rows follow: those of
/// `max_moved`, of `max_routes` and the counts that some solution could break, and of the terms.
class SideRows {
 public:
  /// The arguments must outlive it.
  explicit SideRows(const Instance& instance, const Origins* origins = nullptr);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] const SideRow& operator[](std::size_t row) const { return rows_[row]; }
  [[nodiscard]] std::span<const SideRow> shared() const {
    return std::span(rows_).subspan(at_depots_.size());
  }
  /// Null unless a row limits the moves.
  [[nodiscard]] const Origins* origins() const { return origins_; }

  [[nodiscard]] RouteUse use_of(const Route& route, std::size_t vehicle) const;

  /// Calls `add(row, amount)` for each row that the route uses.
  void for_each_use(const RouteUse& route, auto add) const {
    for (const auto* some : {&at_depots_[route.depot], &everywhere_}) {
      for (const std::size_t row : *some) {
        if (const double amount = rows_[row].use(route); amount != 0) add(row, amount);
      }
    }
  }

 private:
  const Instance& instance_;
  const Origins* origins_;
  std::vector<SideRow> rows_;
  std::vector<std::vector<std::size_t>> at_depots_;
  std::vector<std::size_t> everywhere_;
};

/// The rows that count routes: in all, with a type of vehicle, and at a depot.
std::vector<SideRow> count_rows(const Instance& instance);

/// For each of the `vehicle_models`, how many there are; `any_number` where that cannot bind.
std::vector<std::size_t> vehicle_counts(const Instance& instance);

/// Whether any of those is limited.
bool counts_vehicles(const Instance& instance);

/// Whether a route's vehicle depends on the other routes, through a count or a term's `max_total`.
bool vehicles_compete(const Instance& instance);

}  // namespace clrip
