#pragma once

#include "analysis/tables/table.hpp"

namespace clrip {

/// A `tabular` that needs only the booktabs package. The title and notes are comments.
std::string to_latex(const Table& table);

}  // namespace clrip
