#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

// The processor, and how much of it this process may use.

namespace clrip {

/// The model's name as the kernel gives it, or "unknown".
std::string cpu_name();

/// The mean number of threads that ran or waited to run in the last minute, on the whole machine.
std::optional<double> load_average();

/// The cores' worth of time that control groups allow this process, rounded up. `root` is "/".
std::optional<std::size_t> cpu_quota(const std::filesystem::path& root);

/// The cores that this process may use, by its CPU affinity and its quota.
std::size_t default_thread_count();

}  // namespace clrip
