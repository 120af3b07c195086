#pragma once

#include "engine/files/tables/number_formats.hpp"
#include "engine/files/tables/sheet.hpp"
#include "engine/files/tables/workbook_texts.hpp"

namespace clrip {

/// What all the sheets of a workbook need.
struct WorkbookParts {
  SharedStrings strings;
  NumberFormats formats;
  /// Whether the workbook asks to be calculated when it is opened. Programs that cannot calculate
  /// ask for that, and save 0 or nothing as each formula's value.
  bool awaits_calculation = false;
};

/// Reads one sheet's member of the archive. Throws a located InputError.
Sheet read_worksheet(ZippedXml& archive, const std::string& member, const WorkbookParts& parts,
                     const Location& source);

}  // namespace clrip
