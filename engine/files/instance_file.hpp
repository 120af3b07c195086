#pragma once

#include <filesystem>
#include <string>

#include "clrip/instance.hpp"
#include "engine/files/assignments.hpp"

// These do not ask whether the instance is feasible, since a spec may yet change its model.

namespace clrip {

/// What a command line gives in place of an instance file's own entries.
struct InstanceChanges {
  Assignments tables = {};  ///< `depots`, `retailers` and `distances`.
  Assignments csv = {};
  Assignments model = {};
};

/// The keys of `csv.columns`.
std::vector<std::string> column_keys();

Instance load_instance(const std::filesystem::path& file, const InstanceChanges& changes = {});

/// The CSV files that the document names are relative to `folder`.
Instance instance_from(const Node& document, const std::filesystem::path& folder = {},
                       const InstanceChanges& changes = {});

}  // namespace clrip
