#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

/// Describes `eea`, the paper's endosymbiotic evolutionary algorithm (docs/algorithms.md).
Algorithm eea_algorithm();
/// Describes `sea`: EEA with the two grids of half solutions, but no endosymbionts.
Algorithm sea_algorithm();
/// Describes `ga`: one population of whole solutions, with EEA's genomes and operators.
Algorithm ga_algorithm();

}  // namespace clrip
