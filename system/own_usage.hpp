#pragma once

// What this process uses.

namespace clrip {

/// Of all its threads, and of the children that it has waited for.
double own_cpu_seconds();

/// How long the calling thread has been ready to run without a core; 0 where Linux does not say.
double seconds_waited_for_a_core();

struct OwnMemory {
  double resident_mb = 0;
  double peak_mb = 0;  ///< Since the last call.
};

OwnMemory take_own_memory();

/// Asks the kernel to end this process before any other when the machine has no memory left.
void go_first_when_memory_runs_out();

}  // namespace clrip
