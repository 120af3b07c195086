#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

/// The paper's algorithm, and its two simpler relatives on the same genomes, operators and
/// decoders.
Algorithm eea_algorithm();
Algorithm sea_algorithm();
Algorithm ga_algorithm();

}  // namespace clrip
