#pragma once

#include "analysis/tables/table.hpp"

namespace clrip {

/// The table as LaTeX that needs only the booktabs package, and fits A4 with margins of 25 mm. One
/// that is too large for a `tabular` becomes several. The title and the notes become comments.
std::string to_latex(const Table& table);

}  // namespace clrip
