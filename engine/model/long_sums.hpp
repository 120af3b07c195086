#pragma once

#include <array>
#include <cstddef>
#include <optional>

namespace clrip {

/// The exact distribution of a sum takes time with the square of its terms. Above so many, LongSum
/// takes its place.
inline constexpr std::size_t most_terms_summed_exactly = 200;

/// A sum of many variables U[-1/2, 1/2], as a series of corrections to the normal distribution
/// (Gram and Charlier's). It agrees with the exact one to about twelve digits. The functions are
/// those of StandardDemand for the upper tail. They return nothing where the series would lose
/// digits, which is only beyond a probability of 1e-20.
class LongSum {
 public:
  explicit LongSum(std::size_t terms);

  [[nodiscard]] std::optional<double> exceeded_with(double probability) const;
  [[nodiscard]] std::optional<double> shortage(double level) const;
  [[nodiscard]] std::optional<double> chance_above(double level) const;

  static constexpr std::size_t series_length = 48;

 private:
  /// In standard deviations.
  struct Values {
    double density;
    double tail;
    double shortage;
  };

  [[nodiscard]] bool is_accurate_at(double deviations) const;
  [[nodiscard]] Values at(double deviations) const;

  double terms_;
  double deviation_;
  std::array<double, series_length> weights_{};  ///< Of the Hermite polynomials 0, 2, 4 and so on.
};

}  // namespace clrip
