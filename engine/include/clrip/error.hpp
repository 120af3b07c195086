#pragma once

// The exceptions by which clrip reports bad input and infeasible solutions.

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

}  // namespace clrip
