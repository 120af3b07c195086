#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/observations.hpp"
#include "analysis/statistics/tests.hpp"

namespace clrip {

/// The values of several treatments side by side, in independent blocks. A treatment is any set of
/// runs, such as those of one setting.
///
/// A block is one generated sample or one network, with all its sizes, models and replicates
/// averaged. Where there is only one of those, a block is a replicate. A size or model on which a
/// treatment has no result is left out for all treatments.
struct Pairing {
  BlockMatrix blocks;
  /// The same with the natural logarithms averaged, on which 1% is one step for every instance and
  /// setting. Empty unless differences are taken in per cent and every value is above 0.
  BlockMatrix logarithms = {};
  std::size_t planned_blocks = 0;  ///< How many there would be if every run had succeeded.
  bool is_one_instance = false;
  bool is_relative = true;  ///< Whether differences are taken in per cent.
  /// Whether some block holds several sizes or models of one network.
  bool pools_variants = false;
  Tally runs = {};
  /// For each treatment, the blocks on which it lost a larger share of its runs than another did.
  std::vector<std::size_t> less_reliable_on = {};
  std::vector<std::size_t> first_cases = {};  ///< One case of each block.
  /// Under `until_decided`, the setups that have reached the fewest instances. The blocks end there
  /// for all. Empty for any other study.
  std::vector<std::size_t> hindmost = {};

  [[nodiscard]] bool is_sequential() const { return !hindmost.empty(); }

  /// What treatments are ordered by: the logarithms if there are any, or else the values.
  [[nodiscard]] const BlockMatrix& scores() const {
    return logarithms.empty() ? blocks : logarithms;
  }
  /// One treatment's value in each block.
  [[nodiscard]] std::vector<double> column(std::size_t treatment) const;
  /// Each value as its difference from its block's mean.
  [[nodiscard]] BlockMatrix centred() const;

  /// Such as "20 instances" or "5 replicates of one instance".
  [[nodiscard]] std::string basis() const { return basis_of(blocks.size()); }
  [[nodiscard]] std::string basis_of(std::size_t count) const;
  /// Whole sentences, each after a space; empty where there is nothing to add.
  [[nodiscard]] std::string caveats() const;
};

/// Costs and times are compared in per cent; gaps and counts as they are.
bool is_compared_in_per_cent(const std::string& value);

/// `value` names what is compared. A `measure` takes the place of its ordinary one.
Pairing pair_up(const Observations& observations, const std::vector<Sample>& treatments,
                const std::string& value, Measure measure = {});

/// Numbers the cases so that those which are compared with each other share a number. For example,
/// where the treatments are two budgets, one instance has the same number under both.
std::map<std::size_t, std::size_t> number_variants(const Study& study,
                                                   const std::vector<Sample>& treatments);

std::vector<Sample> members_of(const std::vector<Group>& groups);

/// `to - from`, as a percentage of `base` where relative. Rounding noise gives exactly 0.
double change(double from, double to, double base, bool is_relative);

}  // namespace clrip
