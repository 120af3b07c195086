#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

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

/// The numbers of the logical CPUs that the calling thread may run on.
std::vector<int> allowed_cpus();

/// Keeps the calling thread, and the threads and programs that it starts, on these CPUs. If none of
/// them is allowed any more, the thread stays where it is.
void bind_to(const std::vector<int>& cpus);

/// The first of the given CPUs on each physical core, so that no two of them are hyperthreads of
/// one core. `root` is "/".
std::vector<int> one_cpu_a_core(const std::vector<int>& cpus,
                                const std::filesystem::path& root = "/");

/// With one of these set, a library that uses OpenMP binds its process to the first core.
inline constexpr std::array thread_binding_variables = {"OMP_PROC_BIND", "OMP_PLACES",
                                                        "GOMP_CPU_AFFINITY", "KMP_AFFINITY"};

}  // namespace clrip
