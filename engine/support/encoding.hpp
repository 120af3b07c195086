#pragma once

#include <string>
#include <string_view>

#include "engine/support/location.hpp"

namespace clrip {

/// For a file that is not Unicode.
struct CodePage {
  std::string name = {};         ///< As iconv knows it; empty to detect it.
  std::string_view option = {};  ///< How the user can give the name, if there is a way.
};

bool is_known_encoding(const std::string& name);

/// Gives UTF-8 with "\n" and no byte-order mark. Takes UTF-8, UTF-16 and UTF-32, the code page
/// named, and Windows-1252 or CP949 where the bytes leave no doubt. Throws a located InputError.
std::string decode_text(std::string bytes, const Location& source, const CodePage& code_page = {});

}  // namespace clrip
