#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace clrip {

/// Packs a results folder for a referee, as docs/results.md describes, into a .tar.gz file. Returns
/// what it could not pack, in whole sentences. Throws InputError.
///
/// It reads each spec from the folder where that study was started, so no other thread may depend
/// on the current folder meanwhile.
std::set<std::string> write_bundle(const std::filesystem::path& folder,
                                   const std::filesystem::path& archive);

}  // namespace clrip
