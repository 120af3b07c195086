#pragma once

#include <filesystem>
#include <vector>

#include "engine/files/documents/node.hpp"
#include "experiments/spec/sources.hpp"

namespace clrip {

/// Reads the CSV file that `file_name` names, relative to `folder`, and gives each case the cost
/// listed under its name, if there is one. Throws InputError if the file is malformed, lists none
/// of the cases, or lists a name that different instances share.
void attach_best_known(const Node& file_name, const std::filesystem::path& folder,
                       std::vector<InstanceSource>& sources, std::vector<Case>& cases);

}  // namespace clrip
