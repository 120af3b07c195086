#pragma once

#include <string>

#include "engine/files/node.hpp"

namespace clrip {

/// A JSON document whose nodes know their lines. Throws a located InputError.
Node parse_json(const std::string& text, const Location& source);

}  // namespace clrip
