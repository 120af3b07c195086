#pragma once

// Figures that describe an instance, by which a report tells where a setting wins. None depends on
// any run.

#include <array>
#include <string_view>
#include <vector>

#include "clrip/instance.hpp"

namespace clrip {

struct InstanceFeature {
  std::string_view name;
  std::string_view help;
};

/// Stored studies hold the values in this order, so a new feature goes at the end.
inline constexpr std::array<InstanceFeature, 6> instance_features = {{
    {"depots", "the candidate depots"},
    {"retailers", "the retailers"},
    {"clustering", "about 0 where the retailers are spread evenly, and near 1 in tight clusters"},
    {"stops_per_route", "how many retailers of average demand fit on one route"},
    {"depot_tightness", "the total demand as a share of all depots' capacity"},
    {"opening_share", "the share of opening costs in a rough plan with as few depots as will do"},
}};

/// A value for each of `instance_features`.
std::vector<double> features_of(const Instance& instance);

}  // namespace clrip
