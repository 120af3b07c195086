#pragma once

#include "analysis/observations.hpp"

namespace clrip {

/// A gap in per cent, with the digits that its size needs.
std::string gap_text(double gap);

/// A sentence on the runs that beat a best-known cost, and a warning about those that beat it by
/// too much to believe. Either is left out where there is no such run.
std::vector<std::string> judge_records(const Observations& observations);

}  // namespace clrip
