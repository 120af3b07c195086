#pragma once

#include "experiments/spec/selectors.hpp"

namespace clrip {

std::vector<ClaimSpec> read_claims(const Node& claims, const Selectors& selectors);

}  // namespace clrip
