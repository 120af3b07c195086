#pragma once

#include <string>
#include <vector>

#include "experiments/run/jobs.hpp"

namespace clrip {

/// Part `index`, counting from 1, of `count`.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  /// From "I/N". Throws InputError.
  static Shard parse(const Node& text);
  [[nodiscard]] std::string file_name() const;
};

/// Deals the jobs, longest first, each to the part with the least work so far. It looks at the
/// plan alone and not at what is stored, so every machine gets the same parts at any time.
std::vector<std::vector<Job>> split_jobs(const std::vector<Job>& jobs, std::size_t count);

}  // namespace clrip
