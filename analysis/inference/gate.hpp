#pragma once

#include <string>

#include "analysis/tables/table.hpp"
#include "analysis/versions.hpp"

namespace clrip {

/// Whether the new of two versions is worse than the old.
struct Gate {
  /// `not_judged` is for data that could not have shown it to be worse, which must not count as a
  /// pass.
  enum class Result { passed, worse, not_judged };

  Result result = Result::passed;
  std::string summary = {};
  Table table = {};  ///< A row for each algorithm of each study.
  /// A row for each setting, size and model of those, the worse ones first. It is empty where there
  /// is only one of each.
  Table parts = {};
};

/// Compares `value`, of which lower is better. A change within `margin` counts as none; that is in
/// per cent for costs and times. A run that fails only in the new version makes it worse. So does
/// one worse setting or size, whatever the others gain. An unfinished study is not judged.
Gate judge_versions(const Versions& versions, const std::string& value, double margin);

}  // namespace clrip
