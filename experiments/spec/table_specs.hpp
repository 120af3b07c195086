#pragma once

#include "experiments/spec/selectors.hpp"

namespace clrip {

/// What a column or a claim can measure.
const std::vector<std::string>& measure_names();

std::vector<TableSpec> read_tables(const Node& tables, const Study& study,
                                   const Selectors& selectors);

}  // namespace clrip
