#pragma once

#include <cstddef>

namespace clrip {

/// Lead-time demand with its mean taken off and its scale divided out: a sum of `terms` variables
/// U[-1/2, 1/2] (Irwin-Hall), or the standard normal.
class StandardDemand {
 public:
  /// Pass this as `terms` for the standard normal.
  static constexpr std::size_t normal = 0;

  explicit StandardDemand(std::size_t terms) : terms_(terms) {}

  /// The level that is exceeded with this probability, which lies in (0, 1).
  [[nodiscard]] double exceeded_with(double probability) const;

  /// E[max(X - level, 0)], equation (13).
  [[nodiscard]] double shortage(double level) const;

  /// The level that has this shortage, which is above 0.
  [[nodiscard]] double level_with_shortage(double wanted) const;

  [[nodiscard]] double chance_above(double level) const;

 private:
  std::size_t terms_;
};

/// The lead-time demand `mean + scale * StandardDemand(terms)`.
struct LeadTimeSum {
  std::size_t terms;
  double mean;
  double scale;
};

}  // namespace clrip
