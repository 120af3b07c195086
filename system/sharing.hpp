#pragma once

// Spreads the work around a study's runs over the cores: planning, resampling and drawing.

#include <cstddef>
#include <functional>

namespace clrip {

/// Does the tasks 0 to `count` - 1 on several threads, once the first few have shown that it is
/// worth starting them. If tasks throw, it throws the error of the first of them, and may skip
/// later ones.
void share_out(std::size_t count, const std::function<void(std::size_t task)>& work);

/// From now on `share_out` takes at most so many cores. Until then it takes 8 at most, since a
/// report is often written on a login node, which others share.
void set_cores_to_share(std::size_t cores);

}  // namespace clrip
