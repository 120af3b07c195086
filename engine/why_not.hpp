#pragma once

// Explains why an instance has no solution, by searching changed copies of it.

#include <stdexcept>
#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "clrip/parameters.hpp"

namespace clrip {

/// Sentences on an instance for which a run with these settings found no solution: a small set of
/// limits that conflict, and changes to one limit that would do.
///
/// Limits are said to conflict only where that is proven, and a change only where a solution with
/// it was found. So there may be no sentence. It takes up to ten seconds, or the run's time limit
/// if that is less.
std::vector<std::string> why_not(const Instance& instance, const Settings& settings);

/// An error whose message goes on with those sentences, each on a line.
template <class Error>
class Explained : public Error {
 public:
  Explained(const Error& error, const Instance& instance, const Settings& settings)
      : Error(error), message_(join(error.what(), why_not(instance, settings))) {}

  [[nodiscard]] const char* what() const noexcept override { return message_.what(); }

 private:
  static std::string join(std::string text, const std::vector<std::string>& sentences) {
    for (const std::string& sentence : sentences) text += '\n' + sentence;
    return text;
  }

  std::runtime_error message_;  ///< Unlike a string, it can be copied without throwing.
};

}  // namespace clrip
