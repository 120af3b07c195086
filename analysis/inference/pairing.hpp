#pragma once

#include <string>
#include <vector>

#include "analysis/observations.hpp"
#include "analysis/statistics/intervals.hpp"
#include "analysis/statistics/tests.hpp"

namespace clrip {

inline constexpr double significance = 0.05;

/// With fewer pairs than this, no outcome of Wilcoxon's test can be significant.
inline constexpr std::size_t fewest_pairs = 6;

/// Treatments side by side. With several instances a block is an instance, its runs averaged; with
/// one it is a replicate. A block that lacks a treatment is left out, and counted in the caveats.
struct Pairing {
  BlockMatrix blocks;
  bool is_one_instance = false;
  /// Costs and times are compared in per cent; gaps and counts as they are.
  bool is_relative = true;
  bool has_nested_sizes = false;
  Tally runs = {};

  /// Each value as its difference from its block's mean.
  [[nodiscard]] BlockMatrix centred() const;

  /// Such as "20 instances" or "5 replicates of one instance".
  [[nodiscard]] std::string basis() const;
  /// Whole sentences, each after a space; empty where there is nothing to add.
  [[nodiscard]] std::string caveats() const;
};

Pairing pair_up(const Observations& observations, const std::vector<Sample>& treatments,
                const std::string& value);
std::vector<Sample> members_of(const std::vector<Group>& groups);

struct Comparison {
  double effect = 0;  ///< The mean difference.
  std::optional<Interval> interval;
  SignedRankTest test;
  std::size_t pairs = 0;
  bool is_relative = true;

  [[nodiscard]] std::string effect_text() const;
  [[nodiscard]] std::string interval_text() const;
};

/// In each block, as a share of the two values' mean where relative, so that a win and an equal
/// loss weigh the same.
std::vector<double> differences(const Pairing& pairing, std::size_t first, std::size_t second);

/// The first treatment against the second.
Comparison compare(const Pairing& pairing, std::size_t first, std::size_t second,
                   bool bootstraps = true);

/// The change from the first treatment to the last along a line fitted in each block.
Comparison trend(const Pairing& pairing);

/// A sentence after a space where no outcome of so many comparisons could be significant, else
/// empty.
std::string power_warning(std::size_t pairs, std::size_t comparisons);

std::string p_text(double p);

}  // namespace clrip
