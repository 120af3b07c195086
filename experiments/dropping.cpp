#include "experiments/dropping.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/support/portable_math.hpp"
#include "experiments/distributions.hpp"

namespace clrip {
namespace {

constexpr double risk_of_accusing = 0.025;

// The tests named CalibrationOfRaces hold the next four to a risk of 5% for a whole study.

/// With one rival, the chance at one look that its bound is too high.
constexpr double risk_of_a_look = 0.003;
/// That chance falls with the number of close rivals to this power. It need not fall in proportion,
/// since a rival that was dropped by a lucky leader comes back when that one falls behind.
constexpr double power_of_rivals = 0.6;
/// A rival is close unless it is dearer by the margin and by so many standard errors.
constexpr double errors_to_be_far = 2;
/// The rivals' usual variance counts like so many further instances, and like two for each other
/// rival at most.
constexpr double weight_of_usual_variance = 10;

struct Spread {
  double count = 0;
  double mean = 0;
  double variance = 0;
  double skewness = 0;
};

Spread spread_of(const std::vector<double>& values) {
  const auto n = static_cast<double>(values.size());
  Spread spread{n, std::accumulate(values.begin(), values.end(), 0.0) / n};
  double cubes = 0;
  for (const double value : values) {
    const double step = value - spread.mean;
    spread.variance += step * step / (n - 1);
    cubes += step * step * step;
  }
  const double cubed_deviation = spread.variance * std::sqrt(spread.variance);
  if (cubed_deviation > 0) spread.skewness = cubes / cubed_deviation * n / ((n - 1) * (n - 2));
  return spread;
}

/// Student's bound. A few instances often understate the variance, so one below the usual is raised
/// towards that. In return the quantile is that of more instances.
double lower_bound_on(const Spread& own, double usual_variance, double weight, double risk) {
  const double freedom = own.count - 1 + weight;
  const double blend = ((own.count - 1) * own.variance + weight * usual_variance) / freedom;
  double t = -student_quantile(risk, freedom);
  // Rare large gains call for a longer reach, as in `mean_interval`.
  constexpr double far_quantile = 2.6;
  const double bend = std::max(0.0, -own.skewness) / (6 * std::sqrt(own.count));
  t += bend * (own.count - 1) / freedom * (2 * t * std::min(t, far_quantile) + 1);
  return own.mean - t * std::sqrt(std::max(own.variance, blend) / own.count);
}

}  // namespace

std::vector<std::optional<double>> least_extra_costs(
    std::span<const std::vector<double>> differences, double margin) {
  std::vector<Spread> spreads(differences.size());
  std::vector<double> variances;
  double close = 0;
  for (std::size_t i = 0; i < differences.size(); ++i) {
    if (differences[i].size() < fewest_pairs) continue;
    const Spread& own = spreads[i] = spread_of(differences[i]);
    variances.push_back(own.variance);
    close += own.mean - margin <= errors_to_be_far * std::sqrt(own.variance / own.count) ? 1 : 0;
  }
  std::vector<std::optional<double>> bounds(differences.size());
  if (variances.empty()) return bounds;
  std::ranges::sort(variances);
  const std::size_t others = variances.size() - 1;
  const double usual = (variances[others / 2] + variances[(others + 1) / 2]) / 2;
  const double weight = std::min(weight_of_usual_variance, 2 * static_cast<double>(others));
  const double risk =
      risk_of_a_look * portable_exp(-power_of_rivals * portable_log(std::max(close, 1.0)));
  for (std::size_t i = 0; i < differences.size(); ++i) {
    if (spreads[i].count > 0) bounds[i] = lower_bound_on(spreads[i], usual, weight, risk);
  }
  return bounds;
}

bool is_shown_to_fail_more(std::size_t worse, std::size_t better, std::size_t rivals,
                           bool is_looked_at_often) {
  if (worse <= better) return false;
  const double risk = risk_of_accusing / static_cast<double>(rivals);
  const std::size_t trials = worse + better;
  return is_looked_at_often
             ? evidence_for_rate_above(0.5, static_cast<double>(worse), trials) > 1 / risk
             : chance_of_heads(better, trials) < risk;
}

bool is_shown_to_fail_above(double failures, std::size_t trials, double limit) {
  return failures > limit * static_cast<double>(trials) &&
         (limit == 0 || evidence_for_rate_above(limit, failures, trials) > 1 / risk_of_accusing);
}

}  // namespace clrip
