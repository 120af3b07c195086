#pragma once

#include "engine/algorithm.hpp"

namespace clrip {

Algorithm lns_algorithm();

}  // namespace clrip
