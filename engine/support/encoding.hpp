#pragma once

// Turns a file's bytes into UTF-8, whichever encoding a spreadsheet or an editor saved them in.

#include <string>
#include <string_view>

#include "engine/support/location.hpp"

namespace clrip {

/// The encoding to assume for a file that turns out not to be Unicode.
struct CodePage {
  std::string name = {};         ///< As iconv knows it; empty to detect it.
  std::string_view option = {};  ///< How the user can give the name, if there is a way.
};

/// Whether iconv can convert from the encoding of this name.
bool is_known_encoding(const std::string& name);

/// Returns the text as UTF-8, with "\n" line ends and no byte-order mark. It recognises UTF-8,
/// UTF-16 and UTF-32. Other bytes are read in the code page named; if none is, they are read as
/// Windows-1252 or CP949 only where they leave no doubt. Throws a located InputError if the bytes
/// are not text, or their encoding is unclear.
std::string decode_text(std::string bytes, const Location& source, const CodePage& code_page = {});

}  // namespace clrip
