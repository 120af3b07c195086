#pragma once

#include <string>

#include "clrip/instance.hpp"
#include "engine/files/documents/node.hpp"

// The public location-routing benchmarks. All give the distance objective.

namespace clrip {

/// Reads Prodhon's `.dat` format, which also holds the Tuzun and Barreto sets. The sites get the
/// ids D1, D2, ... and R1, R2, ... Throws a located InputError.
Instance parse_prodhon(const std::string& text, const Location& source);

/// Reads the format of Akca, Berger and Ralphs, with the same ids and errors.
Instance parse_akca(const std::string& text, const Location& source);

/// Reads the multi-depot format of Cordeau, Gendreau and Laporte, with the same ids and errors.
Instance parse_cordeau(const std::string& text, const Location& source);

/// Reads Schneider and Löffler's JSON format, with the same ids and errors.
Instance schneider_from(const Node& document);

}  // namespace clrip
