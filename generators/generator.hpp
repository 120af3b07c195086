#pragma once

#include <cstdint>
#include <span>

#include "clrip/instance.hpp"
#include "engine/files/assignments.hpp"

namespace clrip {

/// The keys of `generate`.
std::span<const SettingSpec> generator_settings();

/// A seeded family of instances (4.1). Each kind of value has a random stream of its own, so a
/// smaller instance is a prefix of a larger one, and changing the demands moves no site.
class InstanceFamily {
 public:
  /// Throws a located InputError. `default_seed` serves where no `seed` is assigned.
  InstanceFamily(const Assignments& assignments, std::uint64_t default_seed, const Location& where);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }

  /// Members count from 1, and are independent. They have the paper's model.
  [[nodiscard]] Instance member(std::size_t sample) const;

 private:
  Settings settings_;
  std::uint64_t seed_;
  bool depots_have_own_layout_ = false;
};

}  // namespace clrip
