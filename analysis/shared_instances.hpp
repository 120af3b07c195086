#pragma once

#include <string>
#include <vector>

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// The runs whose means may stand side by side, in a table or figure that has one mean for each
/// combination of the keys' levels. A solver that fails on the large instances would otherwise seem
/// the cheapest.
///
/// An instance is left out for all combinations if one of them has no result on it. A combination
/// that has results on less than half as many instances as another is left out itself, so that it
/// does not take the others' instances away. Where a key is a size or names an instance, each of
/// its levels is treated apart.
Sample on_shared_instances(const Observations& observations, const Sample& runs,
                           const std::vector<std::string>& keys);

/// For a table or figure from which that leaves runs out.
inline constexpr const char* shared_instances_note =
    "Where one setting has no result on an instance, the figures beside its own leave that "
    "instance out too. A setting that lacks most results gets no figure.";

/// Where `until_decided` has dropped a setting, a sentence that says which instances `common` has.
/// Otherwise it is empty.
std::string common_instances_note(const Observations& observations);
/// Adds that to a table that was made from `common`.
void note_common_instances(const Observations& observations, Table& table);

/// The runs that are in both samples. Each must be in the order of the plan.
Sample common_runs(const Sample& first, const Sample& second);

}  // namespace clrip
