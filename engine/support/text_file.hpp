#pragma once

// Reads and writes whole files.

#include <filesystem>
#include <string>
#include <string_view>

#include "engine/support/encoding.hpp"

namespace clrip {

inline constexpr std::size_t max_file_bytes = std::size_t{128} << 20U;
inline constexpr const char* too_large_message = "larger than the limit of 128 MB";
/// For one cell of a table, one value of a document, or one line of a benchmark file.
inline constexpr std::size_t max_value_bytes = std::size_t{4} << 20U;
inline constexpr const char* too_long_message = "a value is longer than the limit of 4 MB";

/// The content of a file or a pipe. Throws InputError if it cannot be read, or is over 128 MB.
std::string read_bytes(const std::filesystem::path& file);
/// `read_bytes` followed by `decode_text`, so it gives UTF-8, and throws what those throw.
std::string read_text(const std::filesystem::path& file, const CodePage& code_page = {});

/// Writes a temporary file and renames it, so that readers see the old content or the new, never a
/// part. Creates missing folders. A pipe or a device is written to directly. Throws InputError if
/// it cannot write.
void write_atomically(const std::filesystem::path& file, std::string_view content);

/// A text that changes whenever the file is written or replaced; empty where there is no file.
std::string stamp_of(const std::filesystem::path& file);

}  // namespace clrip
