#pragma once

#include "engine/algorithms/algorithm.hpp"

namespace clrip {

Algorithm hm_algorithm();

}  // namespace clrip
