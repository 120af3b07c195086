#pragma once

// The last step of reading an instance, once its model is final.

#include "clrip/instance.hpp"
#include "engine/files/reading.hpp"

namespace clrip {

/// Under the inventory objective, takes out the retailers that have no demand, since no order
/// policy exists for them. It keeps them if they are all there is.
Instance without_idle_retailers(Instance instance);

/// Does that to an instance from tables. Then adds to `reading` what else a user should know: the
/// metric, the fleet, which of the model's values are still the paper's, and what looks
/// implausible.
void review(Instance& instance, Reading& reading);

/// A warning, if a cost that is said to be one of this instance has decimals that its rounded
/// distances cannot give. It follows words such as "the file states the cost 8.4".
std::optional<std::string> doubt_about_rounding(const Instance& instance, double cost);

}  // namespace clrip
