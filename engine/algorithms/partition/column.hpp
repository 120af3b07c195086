#pragma once

#include <cmath>

#include "clrip/detail/served.hpp"
#include "clrip/solution.hpp"
#include "engine/algorithms/partition/distinct_routes.hpp"

namespace clrip {

/// A route as a column of a set-partitioning problem.
struct Column {
  Route route;
  double cost = 0;
  /// The type of vehicle that has this cost. It is 0 in all columns unless `vehicles_compete`.
  std::size_t vehicle = 0;
  /// Of each term that has a `max_total`, and 0 for the others. It ends with the last such term.
  std::vector<double> amounts = {};

  void set_amounts(const Instance& instance, const Amounts& all) {
    amounts.clear();
    for (std::size_t term = 0; term < instance.model.terms.size(); ++term) {
      if (instance.model.terms[term].max_total == unlimited) continue;
      amounts.resize(term);
      amounts.push_back(all.at(term));
    }
  }

  /// Whether it is no worse than the other in its cost or any amount, but for rounding.
  [[nodiscard]] bool is_as_good_as(const Column& other) const {
    const auto is_no_more = [](double own, double others) {
      return others >= own - 1e-13 * std::abs(own);
    };
    return is_no_more(cost, other.cost) && std::ranges::equal(amounts, other.amounts, is_no_more);
  }

  /// Whether only one of two orders of the same retailers need be kept.
  [[nodiscard]] bool is_rival_of(const Column& other) const {
    return vehicle == other.vehicle && (is_as_good_as(other) || other.is_as_good_as(*this));
  }

  /// Takes the other order if it is better by more than a route and its reverse may differ.
  bool absorb(const Column& other) {
    if (is_as_good_as(other)) return false;
    *this = other;
    return true;
  }
};

using ColumnSet = DistinctRoutes<Column>;

}  // namespace clrip
