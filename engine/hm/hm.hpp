#pragma once

#include "engine/algorithm.hpp"

namespace clrip {

Algorithm hm_algorithm();

}  // namespace clrip
