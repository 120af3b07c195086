#pragma once

#include <span>
#include <vector>

#include "experiments/surface.hpp"

namespace clrip {

/// One run of a tuning. The runs of a *block* have the same instance and seed.
struct Trial {
  std::size_t configuration = 0;
  std::size_t block = 0;
  double cost = 0;  ///< Infinite for a failed run.
};

/// What the runs so far say of every configuration's cost, in per cent. It is a Bayesian regression
/// on the terms of `Surfaces`, with a free level for each block (tune/README.md).
class CostModel {
 public:
  struct Gap {
    double mean = 0;
    double error = 0;  ///< Its standard deviation.
  };

  /// The surfaces must outlive it. The trials of a block must stand together.
  CostModel(const Surfaces& surfaces, std::span<const Configuration> tried,
            std::span<const Trial> trials);

  /// For each configuration tried: the surface there, moved towards its own runs. Only the
  /// differences mean anything.
  [[nodiscard]] const std::vector<double>& estimates() const { return estimates_; }
  /// The weights of the likeliest surface.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  /// Those of a surface that is drawn with the chance that it is the true one.
  [[nodiscard]] std::vector<double> draw(Random& random) const;
  /// How much more the first costs than the second.
  [[nodiscard]] Gap gap(const Configuration& first, const Configuration& second) const;

 private:
  /// A trial as the regression sees it.
  struct Row {
    std::size_t configuration = 0;
    double response = 0;
    double trust = 1;  ///< The usual noise's variance over its own.
    double residual = 0;
  };
  using Block = std::vector<Row>;

  void add_block(std::span<const Trial> trials);
  [[nodiscard]] std::vector<double> prior_variances() const;
  void solve(const std::vector<double>& priors);
  void find_residuals();
  void learn_variances(const std::vector<double>& priors);
  void weigh_rows();

  const Surfaces& surfaces_;
  std::vector<std::vector<double>> terms_;  ///< At each configuration that has a row.
  std::vector<Block> blocks_;
  std::vector<double> runs_;  ///< The rows of each configuration.
  std::vector<double> estimates_;
  std::vector<double> weights_;
  std::vector<std::vector<double>> factor_;  ///< Cholesky's, of the weights' precision.

  // These are learnt from the runs too.
  double noise_ = 1;                ///< A variance, as are the next.
  std::vector<double> relevances_;  ///< Of each dimension's weights.
  double interplay_;                ///< That of a product's weight, beside its factors'.
  double own_share_;  ///< The share of the noise that all runs of a configuration have in common.
};

}  // namespace clrip
