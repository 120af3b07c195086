#pragma once

// The further numbers of generated sites, such as `depot_numbers.capacity`.

#include <array>
#include <functional>

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/model/term_names.hpp"

namespace clrip {

/// One number that every depot gets, or every retailer.
class SiteNumber {
 public:
  /// The keys of `generate` under which such numbers stand, by their names.
  static constexpr std::array<std::string_view, 2> lists = {"depot_numbers", "retailer_numbers"};

  /// Those that the keys of `generate` name. Throws a located InputError where one lacks its range,
  /// or is a key that other keys draw.
  static std::vector<SiteNumber> all_in(const Assignments& assignments);

  /// Its keys are those of a Sampler of this group, such as `depot_numbers.capacity`.
  [[nodiscard]] const std::string& group() const { return group_; }

  /// Gives each site the next value.
  void give(Instance& instance, const std::function<double()>& next) const;

  /// Throws a located InputError if the number would have no effect on this instance. `names` are
  /// those that the formulas of its study use.
  void check_used(const Instance& instance, const OwnNames& names) const;

 private:
  SiteNumber(const Node& key, std::string_view list);

  bool is_of_depots_;
  std::string name_;
  std::string group_;
  Location where_;
};

}  // namespace clrip
