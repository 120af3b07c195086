#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

Algorithm exact_algorithm();

}  // namespace clrip
