#include "experiments/surface.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace clrip {
namespace {

/// By the polynomial's degree, from 1.
constexpr std::array polynomial_sizes = {1.0, 0.5, 0.15, 0.05, 0.02};
/// The terms must stay a few hundred, so a large space has fewer products.
constexpr std::size_t most_dimensions_with_curved_products = 8;
constexpr std::size_t most_dimensions_with_products = 24;
constexpr std::size_t most_choices_in_products = 4;
constexpr int sweeps_of_a_descent = 3;
constexpr std::size_t steps_along_a_dimension = 12;

/// Each has the mean 0 over the dimension, and a variance of about 1.
void append_terms(double position, std::size_t choices, std::vector<double>& terms) {
  if (choices > 0) {
    const auto count = static_cast<double>(choices);
    const std::size_t own = std::min(static_cast<std::size_t>(position * count), choices - 1);
    for (std::size_t choice = 0; choice < choices; ++choice)
      terms.push_back((choice == own ? 1 : 0) - 1 / count);
    return;
  }
  const double x = 2 * position - 1;
  double before = 1;
  double now = x;
  for (std::size_t degree = 1; degree <= polynomial_sizes.size(); ++degree) {
    const auto n = static_cast<double>(degree);
    terms.push_back(now * std::sqrt(2 * n + 1));
    const double next = ((2 * n + 1) * x * now - n * before) / (n + 1);
    before = now;
    now = next;
  }
}

}  // namespace

Surfaces::Surfaces(Shape shape) : shape_(std::move(shape)) {
  for (const std::vector<std::size_t>& choices : shape_) add_entry(choices);
  terms_.insert(terms_.end(), shape_.size(), {dimensions_, dimensions_});
  ++dimensions_;
}

void Surfaces::add_entry(const std::vector<std::size_t>& choices) {
  Entry& entry = entries_.emplace_back(Entry{terms_.size()});
  const std::size_t degrees = choices.size() <= most_dimensions_with_curved_products ? 2 : 1;
  std::vector<std::size_t> factors;
  for (const std::size_t count : choices) {
    for (std::size_t i = 0; i < (count == 0 ? polynomial_sizes.size() : count); ++i) {
      const bool is_factor = count == 0 ? i < degrees : count <= most_choices_in_products;
      if (is_factor && choices.size() <= most_dimensions_with_products)
        factors.push_back(terms_.size());
      terms_.push_back({dimensions_, dimensions_, count == 0 ? polynomial_sizes.at(i) : 2});
    }
    ++dimensions_;
  }
  for (const std::size_t first : factors) {
    for (const std::size_t second : factors) {
      if (terms_[first].dimension >= terms_[second].dimension) continue;
      entry.products.push_back({first - entry.first_term, second - entry.first_term});
      terms_.push_back({terms_[first].dimension, terms_[second].dimension,
                        terms_[first].size * terms_[second].size});
    }
  }
}

std::vector<double> Surfaces::terms_at(const Configuration& configuration) const {
  const Entry& entry = entries_[configuration.entry];
  std::vector<double> values;
  values.reserve(terms_.size());
  values.resize(entry.first_term);
  for (std::size_t i = 0; i < configuration.positions.size(); ++i)
    append_terms(configuration.positions[i], shape_[configuration.entry][i], values);
  for (const auto [first, second] : entry.products)
    values.push_back(values[entry.first_term + first] * values[entry.first_term + second]);
  values.resize(terms_.size());
  values[terms_.size() - entries_.size() + configuration.entry] = 1;
  return values;
}

double Surfaces::height(const std::vector<double>& weights,
                        const Configuration& configuration) const {
  const std::vector<double> values = terms_at(configuration);
  return std::inner_product(values.begin(), values.end(), weights.begin(), 0.0);
}

/// One dimension at a time. The steps are shifted at random, and take in both ends.
double Surfaces::descend(const std::vector<double>& weights, Configuration& point,
                         Random& random) const {
  double least = height(weights, point);
  for (int sweep = 0; sweep < sweeps_of_a_descent; ++sweep) {
    for (std::size_t i = 0; i < point.positions.size(); ++i) {
      const std::size_t choices = shape_[point.entry][i];
      const std::size_t steps = choices == 0 ? steps_along_a_dimension : choices;
      const double shift = random.unit();
      double best = point.positions[i];
      for (std::size_t step = 0; step <= steps + 1; ++step) {
        point.positions[i] =
            std::clamp((static_cast<double>(step) - shift) / static_cast<double>(steps), 0.0, 1.0);
        if (const double here = height(weights, point); here < least) {
          least = here;
          best = point.positions[i];
        }
      }
      point.positions[i] = best;
    }
  }
  return least;
}

Configuration Surfaces::lowest(const std::vector<double>& weights, const Configuration& start,
                               Random& random) const {
  Configuration best = start;
  double least = descend(weights, best, random);
  for (std::size_t entry = 0; entry < shape_.size(); ++entry) {
    Configuration point{entry, std::vector<double>(shape_[entry].size())};
    for (double& position : point.positions) position = random.unit();
    if (const double here = descend(weights, point, random); here < least) {
      least = here;
      best = std::move(point);
    }
  }
  return best;
}

}  // namespace clrip
