#pragma once

#include "clrip/plugin.hpp"

namespace clrip::bench {

/// An algorithm that does little but price a million routes, and then serves each retailer
/// directly. It is compiled both into clrip-bench and into a plug-in, so that their speeds can be
/// compared.
Algorithm pricing_loop(const std::string& name);

}  // namespace clrip::bench
