#pragma once

#include "engine/algorithm.hpp"

namespace clrip {

Algorithm exact_algorithm();

}  // namespace clrip
