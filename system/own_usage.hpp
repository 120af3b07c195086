#pragma once

// What this process uses, and what watches it.

namespace clrip {

/// Of all its threads.
double own_cpu_seconds();

/// Of the children that it has waited for.
double waited_cpu_seconds();

/// How long the calling thread has been ready to run without a core; 0 where Linux does not say.
double seconds_waited_for_a_core();

/// Asks the kernel to end this process before any other when the machine has no memory left.
void go_first_when_memory_runs_out();

/// Whether a debugger such as gdb is attached to it.
bool is_under_a_debugger();

/// Whether a fork of it is whole and stands alone. A fork lacks its other threads and its children,
/// and shares its connections and its place in each file that it reads.
bool can_be_forked();

/// Rearranges its memory so that a fork is quicker to make and to end, and has fewer pages to copy.
void tidy_memory_for_forks();

}  // namespace clrip
