#pragma once

#include "cli/command.hpp"

namespace clrip::cli {

/// The page docs/commands.md, which `clrip --manual` prints.
std::string manual_of(const std::vector<Command>& commands);

}  // namespace clrip::cli
