#pragma once

#include <string>
#include <vector>

#include "engine/files/tables/sheet.hpp"
#include "engine/support/encoding.hpp"

namespace clrip {

/// The sheets of a workbook, or else the text of any other file as one sheet; the content shows
/// which it is. `only` names one sheet of a workbook, or is empty. Throws a located InputError.
std::vector<Sheet> sheets_in(std::string bytes, const std::string& file, const std::string& only,
                             const CodePage& code_page);

/// The sheet's text if that is JSON, and so no CSV; otherwise null.
const std::string* json_in(const Sheet& sheet);

}  // namespace clrip
