#pragma once

#include <atomic>

// What SIGINT, SIGTERM and SIGHUP do. The store and every output survive an end at any moment, so
// outside a search they end the process at once.

namespace clrip::cli {

/// From now on they end the process with Exit::interrupted, saying how to resume if it can.
void end_on_interruption(bool can_resume);

/// From now on they set the flag. A process that can resume still ends within a second.
const std::atomic<bool>& catch_interruptions();

[[nodiscard]] bool was_interrupted();

}  // namespace clrip::cli
