#include "cli/thread_binding.hpp"

#include <sched.h>

#include <array>
#include <cstdlib>

#include "system/cores.hpp"

namespace clrip::cli {
namespace {

/// Room for 8,192 CPUs. It is filled before any constructor runs, so it must not need one.
std::array<cpu_set_t, 8> cpus_at_start;

/// A sanitizer's runtime is not ready this early.
__attribute__((no_sanitize("address"))) void note_cpus(int /*count*/, char** /*arguments*/,
                                                       char** /*environment*/) {
  sched_getaffinity(0, sizeof cpus_at_start, reinterpret_cast<cpu_set_t*>(&cpus_at_start));
}

/// The loader calls what is in this section before it starts any shared library.
[[gnu::section(".preinit_array"), gnu::used]] void (*const before_libraries)(int, char**,
                                                                             char**) = note_cpus;

}  // namespace

void undo_thread_binding() {
  sched_setaffinity(0, sizeof cpus_at_start, cpus_at_start.data());
  for (const char* name : thread_binding_variables) unsetenv(name);
}

}  // namespace clrip::cli
