#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "engine/support/location.hpp"

namespace clrip {

/// Turns UTF-8, UTF-16 or UTF-32, with any line ends, into UTF-8 with "\n" and no byte-order mark.
/// Throws InputError at the first line that is none of these.
std::string decode_text(std::string bytes, const Location& source);

std::string read_bytes(const std::filesystem::path& file);
std::string read_text(const std::filesystem::path& file);

/// Creates missing folders. Readers see the old content or the new, never a part.
void write_atomically(const std::filesystem::path& file, std::string_view content);

}  // namespace clrip
