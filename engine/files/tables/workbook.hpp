#pragma once

#include <string_view>
#include <vector>

#include "engine/files/tables/sheet.hpp"

namespace clrip {

/// Whether the bytes start as an `.xlsx` file does.
bool is_workbook(std::string_view bytes);

/// The visible sheets of an `.xlsx` workbook that have any cells, or else just the one named
/// `only`. A formula gives the value that was saved with it. A sheet's source is `FILE#NAME`, and
/// its lines are its rows. Throws a located InputError.
std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& file,
                                 const std::string& only = "");

}  // namespace clrip
