#pragma once

#include "analysis/figures/figure.hpp"
#include "clrip/solution.hpp"

namespace clrip {

struct MapPanel {
  std::string title;
  Solution solution;
};

/// Draws solutions of one instance side by side; a depot has the same colour in every panel. Needs
/// at least one panel, and an instance with positions. It prices each solution for its title, so it
/// throws InfeasibleSolution for an infeasible one.
Figure route_map(const Instance& instance, const std::vector<MapPanel>& panels);

/// What a map's tooltip says after a site's name.
std::string about_depot(const Instance& instance, const Evaluation& evaluation, std::size_t depot);
std::string about_retailer(const Retailer& retailer);

}  // namespace clrip
