#pragma once

#include <vector>

#include "clrip/instance.hpp"

namespace clrip::exact {

/// A row of a master program that limits the depots' opening variables: their weighted sum is at
/// most `limit`. That is 1, or -1 in a row whose weights are all negative.
struct OpeningRow {
  std::vector<double> weights;
  double limit = 1;
};

/// The rows for the budget and for the most and the fewest open depots, where these bind.
std::vector<OpeningRow> opening_rows(const Instance& instance);

}  // namespace clrip::exact
