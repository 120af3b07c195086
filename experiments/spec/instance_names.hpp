#pragma once

#include <span>

#include "experiments/spec/sources.hpp"

namespace clrip {

/// Renames the generated instances that have another's name, but not its sites. A file keeps its
/// name, and else the first instance does. The others get what differs, as in
/// "10x100-s1-1 (demand.max=800)". The same sites have one name under every model.
void give_distinct_names(std::span<const InstanceSource> sources, std::span<Case> cases);

}  // namespace clrip
