#pragma once

#include "clrip/solution.hpp"

namespace clrip {

/// `evaluate`, for an instance whose fields have been checked. That check reads every distance, so
/// a search does not repeat it for each solution.
Evaluation price_solution(const Instance& instance, const Solution& solution);

}  // namespace clrip
