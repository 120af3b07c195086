#pragma once

#include <map>
#include <string>

namespace clrip::test {

/// Each reads a file's bytes. It may throw InputError or InfeasibleSolution; anything else is a
/// fault. tests/data/fuzz has inputs under each name.
const std::map<std::string, void (*)(const std::string&)>& readers();

}  // namespace clrip::test
