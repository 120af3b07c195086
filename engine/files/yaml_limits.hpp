#pragma once

#include <string_view>

#include "engine/support/location.hpp"

// Quick counts that refuse an oversized text before it is parsed. The parser is slow, and reads a
// whole bracket ahead before it reports anything.

namespace clrip {

/// Values and nesting. parse_yaml does this itself.
void check_yaml_size(std::string_view text, const Location& source);

/// An instance's depots and retailers.
void check_instance_size(std::string_view text, const Location& source);

}  // namespace clrip
