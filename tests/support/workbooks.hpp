#pragma once

#include <string>
#include <vector>

namespace clrip::test {

struct MadeUpSheet {
  std::string name;
  std::string rows;  ///< The XML inside `sheetData`.
  bool is_hidden = false;
  std::string merged = {};  ///< A range such as "A2:A3".
};

/// The bytes of an .xlsx file. `strings` is the XML inside the list of shared strings, and `more`
/// goes into the workbook's own member. The styles from 1 are: Excel's own date, `[h]°mm'ss"`,
/// `0.0 "days"`, `mm:ss.0` and `[Red]#,##0\ \k\m`.
std::string workbook_of(const std::vector<MadeUpSheet>& sheets, const std::string& strings = "",
                        const std::string& more = "");

/// The XML of the rows of a CSV text without quotes. What reads as a number becomes one.
std::string rows_of(const std::string& csv);

}  // namespace clrip::test
