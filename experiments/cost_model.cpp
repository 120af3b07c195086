#include "experiments/cost_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/support/portable_math.hpp"

namespace clrip {
namespace {

using Vector = std::vector<double>;

constexpr int rounds_of_learning = 5;
constexpr std::size_t most_trials = 20'000;
/// In per cent. A failed run counts as this much dearer than its block's dearest.
constexpr double cost_of_failing = 1;
/// The surface has to be right near its lowest point only. So a run counts half where the surface
/// is so many standard deviations of the noise above that, and less beyond.
constexpr double reach_of_trust = 3;
/// Each learnt variance is drawn to its usual value as if by so many observations.
constexpr double weight_of_habit = 1;
constexpr double usual_interplay = 0.1;
constexpr double usual_own_share = 0.05;
constexpr double least_variance = 1e-12;

double dot(const Vector& first, const Vector& second, std::size_t count) {
  return std::inner_product(first.begin(), first.begin() + static_cast<std::ptrdiff_t>(count),
                            second.begin(), 0.0);
}

/// Turns the lower triangle of a positive definite matrix into Cholesky's factor L.
void factorise(std::vector<Vector>& matrix) {
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    Vector& own = matrix[row];
    for (std::size_t column = 0; column < row; ++column)
      own[column] = (own[column] - dot(own, matrix[column], column)) / matrix[column][column];
    own[row] = std::sqrt(std::max(own[row] - dot(own, own, row), 1e-12 * own[row]));
  }
}

/// Solves L x = values.
Vector forwards(const std::vector<Vector>& factor, Vector values) {
  for (std::size_t row = 0; row < values.size(); ++row)
    values[row] = (values[row] - dot(factor[row], values, row)) / factor[row][row];
  return values;
}

/// The same with the transpose of L.
Vector backwards(const std::vector<Vector>& factor, Vector values) {
  for (std::size_t row = values.size(); row-- > 0;) {
    values[row] /= factor[row][row];
    for (std::size_t column = 0; column < row; ++column)
      values[column] -= factor[row][column] * values[row];
  }
  return values;
}

/// The variance of a sum of the weights, each times its multiplier.
double variance_of(const std::vector<Vector>& factor, Vector multipliers) {
  const Vector solved = forwards(factor, std::move(multipliers));
  return dot(solved, solved, solved.size());
}

}  // namespace

CostModel::CostModel(const Surfaces& surfaces, std::span<const Configuration> tried,
                     std::span<const Trial> trials)
    : surfaces_(surfaces),
      terms_(tried.size()),
      runs_(tried.size()),
      estimates_(tried.size()),
      interplay_(usual_interplay),
      own_share_(usual_own_share) {
  for (trials = trials.last(std::min(trials.size(), most_trials)); !trials.empty();) {
    const auto end = std::ranges::find_if(
        trials, [&](const Trial& one) { return one.block != trials[0].block; });
    add_block({trials.begin(), end});
    trials = {end, trials.end()};
  }
  for (std::size_t i = 0; i < tried.size(); ++i) {
    if (runs_[i] > 0) terms_[i] = surfaces.terms_at(tried[i]);
  }
  weights_.resize(surfaces.terms().size());
  find_residuals();
  double squares = least_variance;
  double count = 1;
  for (const Block& block : blocks_) {
    for (const Row& row : block) squares += row.residual * row.residual;
    count += static_cast<double>(block.size()) - 1;
  }
  noise_ = squares / count / 2;
  relevances_.assign(surfaces.dimensions(), noise_ / 2);
  for (int round = 0; round <= rounds_of_learning; ++round) {
    const Vector priors = prior_variances();
    solve(priors);
    find_residuals();
    if (round == rounds_of_learning) break;
    learn_variances(priors);
    weigh_rows();
  }
  for (std::size_t i = 0; i < tried.size(); ++i)
    estimates_[i] = surfaces.height(weights_, tried[i]);
  for (const Block& block : blocks_) {
    for (const Row& row : block)
      estimates_[row.configuration] +=
          row.residual * own_share_ / (1 + (runs_[row.configuration] - 1) * own_share_);
  }
}

void CostModel::add_block(std::span<const Trial> trials) {
  Vector costs;
  for (const Trial& trial : trials) {
    if (std::isfinite(trial.cost)) costs.push_back(trial.cost);
  }
  if (costs.empty() || trials.size() < 2) return;
  const double least = std::ranges::min(costs);
  const double most = std::ranges::max(costs);
  const auto in_per_cent = [&](double cost) {
    return 100 * (least > 0 ? portable_log(cost / least)
                            : (cost - least) / std::max({-least, most, 1e-300}));
  };
  Block& block = blocks_.emplace_back();
  for (const Trial& trial : trials) {
    block.push_back({trial.configuration, std::isfinite(trial.cost)
                                              ? in_per_cent(trial.cost)
                                              : in_per_cent(most) + cost_of_failing});
    ++runs_[trial.configuration];
  }
}

Vector CostModel::prior_variances() const {
  Vector priors;
  for (const auto& [dimension, partner, size] : surfaces_.terms()) {
    priors.push_back(size * (dimension == partner ? relevances_[dimension]
                                                  : interplay_ * std::sqrt(relevances_[dimension] *
                                                                           relevances_[partner])));
  }
  return priors;
}

/// Taking each block's mean from its terms is the same as fitting that block's level.
void CostModel::solve(const Vector& priors) {
  const std::size_t size = priors.size();
  factor_.assign(size, Vector(size));
  Vector pull(size);
  Vector centred(size);
  for (const Block& block : blocks_) {
    Vector centre(size);
    double total = 0;
    for (const Row& row : block) total += row.trust;
    for (const Row& row : block) {
      for (std::size_t i = 0; i < size; ++i)
        centre[i] += terms_[row.configuration][i] * row.trust / total;
    }
    for (const Row& row : block) {
      std::ranges::transform(terms_[row.configuration], centre, centred.begin(), std::minus());
      for (std::size_t i = 0; i < size; ++i) {
        const double scaled = centred[i] * row.trust / noise_;
        pull[i] += scaled * row.response;
        for (std::size_t j = 0; scaled != 0 && j <= i; ++j) factor_[i][j] += scaled * centred[j];
      }
    }
  }
  for (std::size_t i = 0; i < size; ++i) factor_[i][i] += 1 / priors[i];
  factorise(factor_);
  weights_ = backwards(factor_, forwards(factor_, pull));
}

void CostModel::find_residuals() {
  for (Block& block : blocks_) {
    double sum = 0;
    double total = 0;
    for (Row& row : block) {
      estimates_[row.configuration] = dot(terms_[row.configuration], weights_, weights_.size());
      row.residual = row.response - estimates_[row.configuration];
      sum += row.trust * row.residual;
      total += row.trust;
    }
    for (Row& row : block) row.residual -= sum / total;
  }
}

/// MacKay's rule: a group's variance is its squared weights over how many of them the runs
/// determine.
void CostModel::learn_variances(const Vector& priors) {
  const std::size_t products = relevances_.size();
  const double usual =
      std::accumulate(relevances_.begin(), relevances_.end(), 0.0) / static_cast<double>(products);
  Vector squares(products, weight_of_habit * usual / 4);
  squares.push_back(weight_of_habit * usual_interplay);
  Vector determined(products + 1, weight_of_habit);
  double freedom = 0;
  for (std::size_t i = 0; i < priors.size(); ++i) {
    const Surfaces::Term& term = surfaces_.terms()[i];
    const bool is_product = term.dimension != term.partner;
    Vector unit(priors.size());
    unit[i] = 1;
    const double share = std::max(0.0, 1 - variance_of(factor_, std::move(unit)) / priors[i]);
    const double now = is_product ? interplay_ : relevances_[term.dimension];
    squares[is_product ? products : term.dimension] += weights_[i] * weights_[i] * now / priors[i];
    determined[is_product ? products : term.dimension] += share;
    freedom -= share;
  }
  for (std::size_t i = 0; i < products; ++i)
    relevances_[i] = std::max(least_variance, squares[i] / determined[i]);
  interplay_ = squares.back() / determined.back();
  double unexplained = weight_of_habit * noise_;
  for (const Block& block : blocks_) {
    for (const Row& row : block) unexplained += row.trust * row.residual * row.residual;
    freedom += static_cast<double>(block.size()) - 1;
  }
  noise_ = std::max(
      {least_variance, 1e-6 * usual, unexplained / (std::max(freedom, 0.0) + weight_of_habit)});
}

void CostModel::weigh_rows() {
  // How far the residuals of one configuration agree, counting each configuration by its runs.
  Vector sums(runs_.size());
  Vector squares(runs_.size());
  double lowest = INFINITY;
  for (const Block& block : blocks_) {
    for (const Row& row : block) {
      sums[row.configuration] += row.residual;
      squares[row.configuration] += row.residual * row.residual;
      lowest = std::min(lowest, estimates_[row.configuration]);
    }
  }
  constexpr double runs_of_habit = 20;
  double shared = runs_of_habit * noise_ * usual_own_share;
  double all = runs_of_habit * noise_;
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    if (runs_[i] < 2) continue;
    shared += (sums[i] * sums[i] - squares[i]) / (runs_[i] - 1);
    all += squares[i];
  }
  own_share_ = std::clamp(shared / all, usual_own_share / 2, 0.9);
  for (Block& block : blocks_) {
    for (Row& row : block) {
      const double above = (estimates_[row.configuration] - lowest) / reach_of_trust;
      row.trust =
          1 / (1 + above * above / noise_) / (1 + (runs_[row.configuration] - 1) * own_share_);
    }
  }
}

Vector CostModel::draw(Random& random) const {
  // Twelve uniform draws less 6 are close to normal, and the same on every machine.
  Vector normal(weights_.size(), -6);
  for (double& value : normal) {
    for (int i = 0; i < 12; ++i) value += random.unit();
  }
  Vector drawn = backwards(factor_, std::move(normal));
  std::ranges::transform(drawn, weights_, drawn.begin(), std::plus());
  return drawn;
}

CostModel::Gap CostModel::gap(const Configuration& first, const Configuration& second) const {
  Vector steps = surfaces_.terms_at(first);
  std::ranges::transform(steps, surfaces_.terms_at(second), steps.begin(), std::minus());
  return {dot(steps, weights_, steps.size()), std::sqrt(variance_of(factor_, steps))};
}

}  // namespace clrip
