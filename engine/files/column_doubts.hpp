#pragma once

#include <span>

#include "engine/files/csv.hpp"
#include "engine/files/reading.hpp"
#include "engine/files/site_columns.hpp"

namespace clrip {

struct SkippedColumn {
  std::size_t position = 0;
  bool holds_numbers = false;
};

/// Warns where another column could have served, where a skipped one may matter, and where two
/// titles name different periods, as "Annual demand" and "Rent per week" do.
void warn_of_columns(const CsvTable& table, Role role, std::span<const SkippedColumn> skipped,
                     const CsvOptions& options, Reading& reading);

}  // namespace clrip
