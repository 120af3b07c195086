#pragma once

#include <string>

#include "clrip/instance.hpp"
#include "engine/model/term_names.hpp"

namespace clrip {

/// YAML that reads back as the same instance, bit for bit, and names no other file. A nameless
/// instance gets no name line. Runs are identified by this text, so it must not change.
/// It has the own numbers that its formulas name, and those in `own_names`.
std::string instance_to_yaml(const Instance& instance, OwnNames own_names = {});

}  // namespace clrip
