#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "tests/support/fixtures.hpp"

namespace clrip::test {

struct Finished {
  int exit = 0;  ///< Minus the signal, where one ended it.
  std::string out;
  std::string err;
};

/// The real clrip program, started with these arguments.
class Program {
 public:
  /// `shell_prefix` runs first in a shell, to set limits or the environment.
  explicit Program(const std::vector<std::string>& arguments, const std::string& shell_prefix = "");

  void signal(int number) const;
  /// Waits until the program has printed this to standard error.
  void await(const std::string& text) const;
  Finished finish();

 private:
  Scratch scratch_;
  pid_t pid_ = 0;
};

/// A shell prefix that takes the write access to a folder away, even from root.
std::string without_write_access(const std::string& folder);

Finished clrip(const std::vector<std::string>& arguments);

}  // namespace clrip::test
