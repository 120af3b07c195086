#pragma once

// The shared libraries that a user's code brings. Those of the system, or of a conda environment,
// are left out.

#include <filesystem>
#include <set>

namespace clrip {

/// Those that the loader would give this program or library now. There are none for a script.
std::set<std::filesystem::path> libraries_linked_to(const std::filesystem::path& file);

/// Those that this process holds.
std::set<std::filesystem::path> libraries_loaded();

/// A number that rises whenever this process loads any library. It is far quicker than the list.
unsigned long long count_of_libraries_loaded();

}  // namespace clrip
