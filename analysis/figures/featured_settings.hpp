#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/figures/chart.hpp"
#include "analysis/inference/decision.hpp"

namespace clrip {

/// The settings that a study's figures name, each with the colour that it has in all of them. That
/// is every setting, unless there are more than colours. The recommended one is always among them,
/// and comes first.
class FeaturedSettings {
 public:
  /// The observations must outlive it.
  FeaturedSettings(const Observations& observations, const std::optional<Decision>& decision);

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] bool has_all() const { return settings_.size() == all_; }
  /// Empty where no setting is recommended.
  [[nodiscard]] const std::string& recommended() const { return recommended_; }

  /// These runs by featured setting. A group's one level is its name.
  [[nodiscard]] std::vector<Group> among(const Sample& runs) const;

  /// A series without marks, titled and coloured for that setting. Any other name gets no colour.
  [[nodiscard]] Series series(const std::string& name, Series::Look look) const;
  /// That of the one setting which all these runs have, if there is such a one.
  [[nodiscard]] std::optional<std::size_t> colour_of(const Sample& runs) const;

  /// For a caption, after a space; empty where no setting is left out.
  [[nodiscard]] std::string note() const;

 private:
  struct Setting {
    std::string name;
    std::string role;
  };

  void add(const std::string& name, const std::string& role);
  [[nodiscard]] std::size_t index_of(const std::string& name) const;

  const Observations& observations_;
  std::vector<Setting> settings_;
  std::string recommended_;
  std::size_t all_ = 0;
};

}  // namespace clrip
