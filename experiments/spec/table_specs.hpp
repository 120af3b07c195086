#pragma once

#include "experiments/spec/selectors.hpp"

namespace clrip {

std::vector<TableSpec> read_tables(const Node& tables, const Study& study,
                                   const Selectors& selectors);

const std::vector<std::string>& column_statistics();

}  // namespace clrip
