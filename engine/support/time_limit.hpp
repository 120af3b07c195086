#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "clrip/instance.hpp"

namespace clrip {

/// A run's time limit as it is typed: "30", "30 cpu", "0.1 per retailer" or "0.1 cpu per retailer".
///
/// The kind is part of the value and not a key of its own, because an external solver's entry may
/// already use any other key for a parameter.
struct TimeLimit {
  double seconds = unlimited;
  bool is_cpu_time = false;
  bool is_per_retailer = false;

  /// Also takes "none", and "seconds" or "s" among the words. Empty for any other text.
  static std::optional<TimeLimit> parse(std::string_view text);

  /// One spelling for each limit, which is part of a run's identity.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] double seconds_for(std::size_t retailers) const {
    return is_per_retailer ? seconds * static_cast<double>(retailers) : seconds;
  }
};

}  // namespace clrip
