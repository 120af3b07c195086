#pragma once

#include "experiments/spec/selectors.hpp"

namespace clrip {

/// Reads a spec's `claims`. Throws a located InputError, also for a setting or level that no run
/// has.
std::vector<ClaimSpec> read_claims(const Node& claims, const Selectors& selectors);

}  // namespace clrip
