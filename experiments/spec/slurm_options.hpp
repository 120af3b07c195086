#pragma once

#include <string>
#include <vector>

#include "engine/files/documents/node.hpp"

namespace clrip {

inline constexpr std::size_t max_shards = 100'000;

/// What each task of a job array asks of the cluster. Empty text leaves the cluster's default.
struct SlurmOptions {
  std::string partition;
  std::string account;
  std::string time;
  std::string memory;
  std::size_t cpus = 1;
  std::size_t shards = 16;
  std::size_t at_once = 0;  ///< 0 for no limit.

  static const std::vector<std::string>& keys();
  /// Throws a located InputError.
  void set(const Node& assignment);
};

}  // namespace clrip
