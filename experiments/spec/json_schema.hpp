#pragma once

#include <string>

// JSON Schemas for editors. They know keys, types and ranges; only the parser knows what goes
// together.

namespace clrip {

std::string spec_schema();
std::string instance_schema();

}  // namespace clrip
