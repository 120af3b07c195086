#pragma once

#include <span>

#include "engine/files/node.hpp"

namespace clrip {

enum class DecimalSign { unknown, point, comma };

/// Rewrites numbers as spreadsheets show them, such as `1.234,5` or `1 234.5`, in plain form. The
/// cells of one file share one decimal sign, which `sign` gives or some cell shows. Without either,
/// `1,234` is an InputError, and so is `1.234` unless `point_is_usual`.
void make_numbers_plain(std::span<Node* const> cells, DecimalSign sign, bool point_is_usual);

}  // namespace clrip
