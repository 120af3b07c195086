#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// What the readers have to tell the user about an instance, in whole sentences.
struct Reading {
  std::vector<std::string> facts;
  std::vector<std::string> warnings;
  /// The keys of the model that the user or the file's format has set.
  std::set<std::string> given_keys = {};
  /// The formulas and constants that were given, with their places.
  Assignments formulas = {};
  /// The last one given, which the instance that was read does not have yet.
  double demand_scale = 1;
  /// Whether any sites came from a table, and not from the instance file itself.
  bool has_tables = false;
  /// Whether any file was read beside the instance's own, if only for the distances.
  bool has_other_files = false;

  /// What a benchmark file says that its best plan costs. It serves only to doubt the metric.
  std::optional<double> stated_cost = std::nullopt;

  /// The first period, such as "week", that a column's title has named.
  struct Period {
    std::string name;
    std::string title;
  };
  std::optional<Period> period = std::nullopt;
};

}  // namespace clrip
