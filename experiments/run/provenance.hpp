#pragma once

#include <cstddef>

#include "experiments/store/records.hpp"

namespace clrip {

/// What the store notes beside each run that this process does.
Provenance this_build_and_machine(std::size_t threads);

/// Written by the build.
const char* build_version();
const char* build_commit();

}  // namespace clrip
