#pragma once

#include "analysis/tables/table.hpp"

namespace clrip {

/// The table as a LaTeX `tabular` that needs only the booktabs package. The cells' text is escaped.
/// The title and the notes become LaTeX comments above it.
std::string to_latex(const Table& table);

}  // namespace clrip
