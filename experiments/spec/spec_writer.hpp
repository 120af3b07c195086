#pragma once

#include <filesystem>
#include <string>

#include "engine/files/documents/node.hpp"

// Writes parts of a spec back as YAML, for the specs that clrip hands to its user. Paths that were
// relative to the spec's `folder` become absolute, so that the new spec works from anywhere.

namespace clrip {

/// The lines that give a spec's instances, models, seeds and references.
std::string spec_without_algorithms(const Node& spec, const std::filesystem::path& folder);

/// The keys of an external solver's entry that are not parameters, such as "command: [...],
/// depends_on: [...]". `key` is `command` or `python`.
std::string command_of(const Node& entry, const std::string& key,
                       const std::filesystem::path& folder);

}  // namespace clrip
