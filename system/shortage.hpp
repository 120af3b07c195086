#pragma once

// What the system can run short of, when many runs go at once.

#include <cstddef>
#include <stdexcept>
#include <string>

namespace clrip {

/// The system has no descriptor, process or memory for one more run. It may have once others end.
class Shortage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr const char* too_few_processes =
    "too few processes (ulimit -u, or a container's limit)";
inline constexpr const char* too_little_memory = "too little memory";

/// Throws Shortage, with the limit's name, if this value of errno says that something ran short.
void throw_if_shortage(int cause);

/// Call this with each new descriptor that stays open. Near the process's limit it raises that
/// limit, or else throws Shortage. The last few are thus left for the store, and for reading /proc.
void leave_descriptors_above(int descriptor);

/// How many further threads or processes the system allows now, up to `wanted`.
std::size_t threads_allowed(std::size_t wanted);

/// Whether the kernel has ended any process for want of memory since the first call.
bool has_memory_run_out();

}  // namespace clrip
