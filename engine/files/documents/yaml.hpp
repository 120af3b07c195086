#pragma once

#include <string>
#include <string_view>

#include "engine/files/documents/node.hpp"

namespace clrip {

/// One YAML document, with aliases and `<<` merges resolved. Throws a located InputError.
Node parse_yaml(const std::string& text, const Location& source,
                std::size_t most_values = max_values);

/// For text that clrip has written itself, to which the limits on users' files do not apply.
Node parse_own_yaml(const std::string& text, const Location& source);

/// A value typed on the command line, such as `0.3`, `"007"` or `[1, 2]`; errors carry no line.
Node parse_yaml_value(const std::string& text, const Location& flag);

/// Text as a scalar that any YAML reader takes as that same text.
std::string yaml_scalar(std::string_view text);

/// The same, but without quotes for a lower-case word or a number, as people write a spec.
std::string flow_scalar(const std::string& text);

/// Whether the text, without quotes, is a number, a truth value or `none`.
bool spells_a_value(const std::string& text);

/// The node on one line.
std::string flow_yaml(const Node& node);

}  // namespace clrip
