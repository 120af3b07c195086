#pragma once

#include <cstddef>
#include <filesystem>

#include "experiments/store/records.hpp"

namespace clrip {

/// The cores' worth of time that control groups allow this process, rounded up. `root` is "/".
std::optional<std::size_t> cpu_quota(const std::filesystem::path& root);

/// The cores that this process may use, by its CPU affinity and its quota.
std::size_t default_thread_count();

Provenance this_build_and_machine(std::size_t threads);

/// Written by the build.
const char* build_version();
const char* build_commit();

}  // namespace clrip
