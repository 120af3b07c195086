#pragma once

#include <string>
#include <vector>

namespace clrip::test {

struct MadeUpSheet {
  std::string name;
  std::string rows;  ///< The XML inside `sheetData`.
  bool is_hidden = false;
};

/// The bytes of an .xlsx file. `strings` is the XML inside the list of shared strings.
std::string workbook_of(const std::vector<MadeUpSheet>& sheets, const std::string& strings = "");

/// The XML of the rows of a CSV text without quotes. What reads as a number becomes one.
std::string rows_of(const std::string& csv);

}  // namespace clrip::test
