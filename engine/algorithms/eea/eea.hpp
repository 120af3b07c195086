#pragma once

#include <span>

#include "engine/algorithms/algorithm.hpp"
#include "engine/algorithms/eea/operator_list.hpp"

namespace clrip {

/// Describes `eea`, the paper's endosymbiotic evolutionary algorithm (docs/algorithms.md). The
/// `further` operators are copied, and become choices beside `built_in_operators()`. Throws
/// InputError if one has no callable, or a name that is unusable or taken.
Algorithm eea_algorithm(std::span<const Operator> further = {});
/// Describes `sea`: EEA with the two grids of half solutions, but no endosymbionts.
Algorithm sea_algorithm(std::span<const Operator> further = {});
/// Describes `ga`: one population of whole solutions, with EEA's genomes and operators.
Algorithm ga_algorithm(std::span<const Operator> further = {});

}  // namespace clrip
