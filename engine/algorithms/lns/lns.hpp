#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

Algorithm lns_algorithm();

}  // namespace clrip
