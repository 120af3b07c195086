#pragma once

// Generates random instances, by default as section 4.1 of the paper does.

#include <cstdint>
#include <span>

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"
#include "generators/site_numbers.hpp"

namespace clrip {

/// The keys of `generate`. Below some come the names of each SiteNumber.
std::span<const SettingSpec> generator_settings();

/// A numbered series of instances that share their settings and a seed. Depot positions, opening
/// costs, retailer positions and demands each have a random stream of their own. So changing the
/// demands moves no site, and an instance of 50 retailers has the first 50 of one with 100.
class InstanceFamily {
 public:
  /// `assignments` holds the keys of `generate`. `default_seed` serves if they have no `seed`.
  /// Throws a located InputError for an unknown key, a bad value, or keys that contradict each
  /// other.
  InstanceFamily(const Assignments& assignments, std::uint64_t default_seed, const Location& where);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  /// That of its first instance; empty if it was given none.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// The instance of this number, counting from 1, with the paper's model. The same number always
  /// gives the same instance, and different numbers give independent ones.
  [[nodiscard]] Instance member(std::size_t sample) const;

  /// Gives the retailers of that member a demand for each product of its model, if it has any. Each
  /// product has a stream of its own, by its name, so it gets the same demands beside any others.
  void draw_products(Instance& instance, std::size_t sample) const;

  /// Throws a located InputError if the sites of that member have a number that nothing uses: not
  /// its model, and none of the other `formulas` of its study.
  void check_numbers(const Instance& instance, const Assignments& formulas) const;

 private:
  [[nodiscard]] std::uint64_t seed_of(std::string_view stream, std::size_t sample) const;

  std::vector<SiteNumber> numbers_;
  Settings settings_;
  std::string name_;
  std::uint64_t seed_;
  bool depots_have_own_layout_ = false;
};

/// One instance, from keys of `generate` and of the model alike. Throws InputError for a bad key,
/// and for an instance that is plainly infeasible.
Instance generate_instance(const Assignments& assignments, std::size_t sample);

}  // namespace clrip
