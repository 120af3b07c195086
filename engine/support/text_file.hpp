#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "engine/support/encoding.hpp"

namespace clrip {

/// These two throw InputError for a file that cannot be read or is past the size limit.
std::string read_bytes(const std::filesystem::path& file);
std::string read_text(const std::filesystem::path& file, const CodePage& code_page = {});

/// Creates missing folders. Readers see the old content or the new, never a part.
void write_atomically(const std::filesystem::path& file, std::string_view content);

}  // namespace clrip
