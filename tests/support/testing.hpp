#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "tests/support/fixtures.hpp"

namespace clrip::test {

inline testing::AssertionResult has(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no '" << part << "' in:\n" << text;
}

inline testing::AssertionResult close(double value, double expected, double relative = 1e-9) {
  if (std::abs(value - expected) <= relative * std::abs(expected))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << testing::PrintToString(value) << " is off " << expected
                                     << " by " << (value - expected) / expected;
}

}  // namespace clrip::test
