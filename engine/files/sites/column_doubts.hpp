#pragma once

#include <span>

#include "engine/files/reading.hpp"
#include "engine/files/sites/site_columns.hpp"
#include "engine/files/tables/titled_table.hpp"

namespace clrip {

struct SkippedColumn {
  std::size_t position = 0;
  bool holds_numbers = false;
};

/// Warns where another column could have served, where a skipped one may matter, and where two
/// titles name different periods, as "Annual demand" and "Rent per week" do.
void warn_of_columns(const TitledTable& table, Role role, std::span<const SkippedColumn> skipped,
                     const TableOptions& options, Reading& reading);

/// Warns of the first cell in each column that is merged, or whose number had to be guessed.
void warn_of_cells(const TitledTable& table, std::span<const SheetRow> rows,
                   const LocalNumbers& numbers, Reading& reading);

}  // namespace clrip
