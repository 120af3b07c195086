#pragma once

#include "experiments/spec/selectors.hpp"

namespace clrip {

/// Reads a spec's `tables`. Throws a located InputError, also for a setting or level that no run
/// has.
std::vector<TableSpec> read_tables(const Node& tables, const Study& study,
                                   const Selectors& selectors);

}  // namespace clrip
