#pragma once

#include <string>

#include "engine/files/documents/node.hpp"

namespace clrip {

/// A JSON document whose nodes know their lines. Throws a located InputError.
Node parse_json(const std::string& text, const Location& source);

/// The text in quotes, as JSON has it. Bytes that are not UTF-8 are replaced.
std::string json_string(const std::string& text);

}  // namespace clrip
