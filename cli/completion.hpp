#pragma once

#include "cli/command.hpp"

namespace clrip::cli {

/// What the last of the words typed after `clrip` may become; nothing where it is a path or a
/// number. cli/completion.bash asks for these through `clrip --complete WORD...`.
std::vector<std::string> completions(const std::vector<Command>& commands,
                                     const std::vector<std::string>& typed);

}  // namespace clrip::cli
