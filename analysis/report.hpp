#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/store/results.hpp"

namespace clrip {

/// Writes the tables of every study under `folder`. Returns, for a terminal, those of the studies
/// named in `shown`.
std::string write_report(const Results& results, const std::filesystem::path& folder,
                         const std::vector<std::string>& shown);

}  // namespace clrip
