#pragma once

#include "analysis/figures/figure.hpp"
#include "clrip/solution.hpp"

namespace clrip {

struct MapPanel {
  std::string title;
  Solution solution;
};

/// Solutions of one instance side by side, with a colour for each depot.
Figure route_map(const Instance& instance, const std::vector<MapPanel>& panels);

}  // namespace clrip
