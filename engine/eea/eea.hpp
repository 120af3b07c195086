#pragma once

#include "engine/algorithm.hpp"

namespace clrip {

Algorithm eea_algorithm();

}  // namespace clrip
