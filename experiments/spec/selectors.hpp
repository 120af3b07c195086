#pragma once

#include <set>
#include <string>

#include "engine/files/documents/assignments.hpp"
#include "experiments/run_fields.hpp"
#include "experiments/study.hpp"

namespace clrip {

/// Reads the parts of a spec that pick runs by their settings, and checks them against the grid.
class Selectors {
 public:
  explicit Selectors(const Study& study);

  /// The name of a setting.
  [[nodiscard]] std::string key(const Node& name) const;
  [[nodiscard]] std::vector<std::string> keys(const Node* names) const;

  /// A map of settings to values; empty for null.
  [[nodiscard]] Levels levels(const Node* map) const;

  /// A value of the setting `key`, in its canonical text.
  [[nodiscard]] std::string level(const std::string& key, const Node& value) const;

  /// The name of something that a column or a claim can measure.
  [[nodiscard]] std::string measure(const Node& name) const;

 private:
  [[nodiscard]] bool is_overridden(const std::string& key) const;

  std::map<std::string, std::set<std::string>> values_;
  std::vector<std::string> overrides_;
  bool has_references_;
};

}  // namespace clrip
