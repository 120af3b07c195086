#pragma once

#include <string>

#include "analysis/figures/forest.hpp"

namespace clrip {

/// As text and inline marks, not as gnuplot's image, so that it has links and fits a phone.
std::string html_of(const Forest& forest);

}  // namespace clrip
