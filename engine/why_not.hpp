#pragma once

// Explains why an instance has no solution, by searching changed copies of it.

#include <atomic>
#include <string>

#include "clrip/instance.hpp"
#include "clrip/parameters.hpp"

namespace clrip {

/// Whether there is a solution.
enum class Answer { yes, no, unknown };

struct Explanation {
  Answer answer = Answer::unknown;
  std::string lines = {};  ///< Sentences to go on with, each after a line end.
};

/// For an instance on which a run with these settings found no solution: a small set of limits that
/// conflict, and changes to one limit that would do.
///
/// Limits are said to conflict only where that is proven, and a change only where a solution with
/// it was found. So there may be no sentence. It takes up to ten seconds, or the run's time limit
/// if that is less.
Explanation why_not(const Instance& instance, const Settings& settings,
                    const std::atomic<bool>* interrupt);

}  // namespace clrip
