#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "experiments/store/results.hpp"

namespace clrip {

/// Prints the failed runs of the studies named, a line for each of the commonest causes, and
/// returns their number. It also says how many runs are marked as disturbed, and how to do those
/// again.
std::size_t list_failures(const Results& results, const std::vector<std::string>& studies,
                          const std::filesystem::path& folder, std::ostream& out);

}  // namespace clrip
