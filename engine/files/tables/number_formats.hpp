#pragma once

// A workbook stores a date or a time as a number of days. Only the cell's format tells it from any
// other number (ECMA-376 part 1, 18.8.30 and 18.8.31).

#include <cstdint>
#include <string>
#include <vector>

#include "engine/files/tables/sheet.hpp"
#include "engine/files/tables/zipped_xml.hpp"

namespace clrip {

class NumberFormats {
 public:
  /// What a format shows a number as. A time starts with its hours, or else with its minutes.
  enum class Look : std::uint8_t { number, date, hours, minutes };

  /// `member` is the workbook's styles, which it may lack.
  NumberFormats(ZippedXml& archive, const std::string& member, bool counts_from_1904);

  /// The kind and the text of a cell with this number and this style.
  [[nodiscard]] SheetCell cell_of(double number, std::size_t style) const;

 private:
  std::vector<Look> looks_;  ///< Of each style.
  bool counts_from_1904_;
};

}  // namespace clrip
