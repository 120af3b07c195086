#pragma once

#include <cstddef>
#include <vector>

#include "clrip/random.hpp"

namespace clrip {

/// One entry of the spec, with a position from 0 to 1 in each of that entry's dimensions.
struct Configuration {
  std::size_t entry = 0;
  std::vector<double> positions = {};
};

/// The smooth functions over a space of configurations, each a weighted sum of the same *terms*.
///
/// An ordered dimension gives the first Legendre polynomials, and an unordered one a term for each
/// choice. The products of two dimensions' first terms let parameters act together.
class Surfaces {
 public:
  /// For each dimension of each entry, its number of unordered choices, or 0 if it is ordered.
  using Shape = std::vector<std::vector<std::size_t>>;

  /// The dimensions are numbered through all entries, and the choice of entry comes after them.
  struct Term {
    std::size_t dimension = 0;
    std::size_t partner = 0;  ///< The same, unless it is a product.
    double size = 1;  ///< The variance to expect of its weight, beside its dimension's others.
  };

  explicit Surfaces(Shape shape);

  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] std::size_t dimensions() const { return dimensions_; }
  [[nodiscard]] std::vector<double> terms_at(const Configuration& configuration) const;
  [[nodiscard]] double height(const std::vector<double>& weights,
                              const Configuration& configuration) const;

  /// A low point, from descents that start at `start` and at a random point of each entry.
  [[nodiscard]] Configuration lowest(const std::vector<double>& weights, const Configuration& start,
                                     Random& random) const;

 private:
  /// The indices of a term's two factors among its entry's plain terms.
  struct Product {
    std::size_t first = 0;
    std::size_t second = 0;
  };
  struct Entry {
    std::size_t first_term = 0;
    std::vector<Product> products = {};
  };

  void add_entry(const std::vector<std::size_t>& choices);
  double descend(const std::vector<double>& weights, Configuration& point, Random& random) const;

  Shape shape_;
  std::vector<Entry> entries_;
  std::vector<Term> terms_;
  std::size_t dimensions_ = 0;
};

}  // namespace clrip
