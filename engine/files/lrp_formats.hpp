#pragma once

#include <string>

#include "clrip/instance.hpp"
#include "engine/files/node.hpp"

// The public location-routing benchmarks. Both formats give the distance objective.

namespace clrip {

/// Prodhon's `.dat`, which also holds the Tuzun and Barreto sets.
Instance parse_prodhon(const std::string& text, const Location& source);

/// Schneider and Löffler's JSON.
Instance schneider_from(const Node& document);

}  // namespace clrip
