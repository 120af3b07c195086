#pragma once

// The trade between a term and the rest of the cost, in a study that varies its price or a limit.

#include <string>
#include <vector>

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

struct Front {
  /// One plan, or on several instances the means of one setting at one price or limit.
  struct Point {
    std::size_t setting = 0;
    std::string levels;  ///< Such as "price=0.2".
    double amount = 0;
    double cost = 0;  ///< Without what the term itself costs.
  };

  std::string term;
  std::string quantity;  ///< What the amounts are: the term's total, or else its `max_each`.
  std::string where;     ///< Such as " at retailers=50", or empty.
  std::string basis;     ///< Such as "means over 10 instances".
  std::vector<std::string> settings = {};
  std::vector<Point> points = {};
  /// Those that no other beats in both, from the cheapest to the one with the least amount.
  std::vector<Point> unbeaten = {};

  [[nodiscard]] std::string text() const;
  [[nodiscard]] Table table(const std::string& study) const;
};

/// One for each such term, and each combination of the instances' other axes, up to a few.
std::vector<Front> fronts_of(const Observations& observations);

}  // namespace clrip
