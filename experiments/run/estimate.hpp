#pragma once

#include "experiments/run/jobs.hpp"

namespace clrip {

/// Roughly how long the jobs would take on this machine.
///
/// An algorithm's own estimate can be far out at unusual settings. So a few runs of the built-in
/// ones are timed, cut down to a moment each, which takes a second or two and stores nothing. An
/// external solver or a plug-in with no time limit is only guessed at.
double estimate_seconds(std::span<const Job> jobs, std::size_t threads);

}  // namespace clrip
