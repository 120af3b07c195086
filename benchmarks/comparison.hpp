#pragma once

#include <string>
#include <vector>

namespace clrip::bench {

/// `clrip-bench compare`. The arguments are two builds of clrip-bench or two of its result files,
/// and options. Returns a table of the changes in time. Throws InputError.
std::string compare(const std::vector<std::string>& arguments);

}  // namespace clrip::bench
