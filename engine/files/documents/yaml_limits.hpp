#pragma once

#include <string_view>

#include "engine/support/location.hpp"

// Quick counts that refuse an oversized text before it is parsed. The parser is slow, and reads a
// whole bracket ahead before it reports anything.

namespace clrip {

/// Throws a located InputError if the text has too many values or too long a one, or is nested far
/// too deeply. parse_yaml calls this itself.
void check_yaml_size(std::string_view text, const Location& source, std::size_t most_values);

/// Throws a located InputError if the text lists more depots or retailers than the limits allow.
/// Returns the most values that it may have, which leaves room for the retailers' products.
std::size_t check_instance_size(std::string_view text, const Location& source);

}  // namespace clrip
