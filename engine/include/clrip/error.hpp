#pragma once

// The exceptions by which clrip reports bad input, infeasible solutions, and the lack of any.

#include <stdexcept>

namespace clrip {

/// Input that cannot be used. The message gives the cause, and the file and line where known.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A solution that breaks a constraint of its instance.
class InfeasibleSolution : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A proof that the instance has no feasible solution.
class NoSolutionExists : public std::runtime_error {
 public:
  NoSolutionExists()
      : std::runtime_error("no solution exists within the limits on depots and routes") {}
};

/// A search that ended with neither a solution nor a proof that there is none.
class SearchGaveUp : public std::runtime_error {
 public:
  SearchGaveUp()
      : std::runtime_error(
            "the search gave up: it found no solution within the limits on depots and routes; "
            "there may be none, or it may need more time") {}
};

}  // namespace clrip
