#pragma once

// When a race may drop a rival of its leader. `until_decided` and `clrip tune` both go by these
// rules, and statistics/README.md says how often they err.

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace clrip {

/// For each rival, a lower bound on how much more than the leader it costs on average. A rival is
/// dropped once its bound is above `-margin`. Each list has a rival's costs less the leader's, on
/// the instances that both have solved. One of fewer than six gets no bound.
///
/// The bounds allow for a look after each few instances, and for the number of close rivals. They
/// are meant to keep the true best in the race, and do not all hold at once.
std::vector<std::optional<double>> least_extra_costs(
    std::span<const std::vector<double>> differences, double margin);

/// Whether a setting is shown to fail more often than the most reliable of so many rivals. It
/// failed more than that one on `worse` instances, and less on `better` ones. Of settings that fail
/// equally often, at most one in 40 is accused.
bool is_shown_to_fail_more(std::size_t worse, std::size_t better, std::size_t rivals,
                           bool is_looked_at_often);

/// Whether so many failures in so many trials show a rate above `limit`, however often one looks.
bool is_shown_to_fail_above(double failures, std::size_t trials, double limit);

}  // namespace clrip
