#pragma once

// In the portable archive, bin/clrip is a script. It starts the program through a copy of the C
// library's loader, so that none of the machine's own libraries is needed. See scripts/archive.sh.

#include <filesystem>

namespace clrip {

/// In the archive, makes iconv use the archive's encodings, and gives the process its name back.
/// Elsewhere it does nothing. Call it in `main`, before any thread starts or any text is read.
void settle_into_archive(const char* program_name);

/// The file that starts clrip, for a job script.
std::filesystem::path own_program();

}  // namespace clrip
