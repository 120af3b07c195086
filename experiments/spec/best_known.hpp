#pragma once

#include <filesystem>
#include <vector>

#include "engine/files/node.hpp"
#include "experiments/study.hpp"

namespace clrip {

/// Gives each case the cost that the named CSV file lists under its name.
void attach_best_known(const Node& file_name, const std::filesystem::path& folder,
                       std::vector<Case>& cases);

}  // namespace clrip
