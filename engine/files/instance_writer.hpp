#pragma once

#include <string>

#include "clrip/instance.hpp"

namespace clrip {

/// YAML that reads back as the same instance, bit for bit, and names no other file. A nameless
/// instance gets no name line. Runs are identified by this text, so it must not change.
std::string instance_to_yaml(const Instance& instance);

}  // namespace clrip
