#pragma once

#include <cstddef>

#include "experiments/store/records.hpp"

namespace clrip {

/// The cores that this process may use.
std::size_t default_thread_count();

Provenance this_build_and_machine(std::size_t threads);

/// Written by the build.
const char* build_version();
const char* build_commit();

}  // namespace clrip
