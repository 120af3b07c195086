#include "experiments/distributions.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace clrip {

namespace {

/// By default Boost works in long double, which is another type on each instruction set.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

double student_quantile(double probability, double freedom) {
  return quantile(boost::math::students_t_distribution<double, InDoubles>(freedom), probability);
}

double chi_squared_tail(double value, double freedom) {
  return cdf(complement(boost::math::chi_squared_distribution<double, InDoubles>(freedom), value));
}

double fisher_tail(double value, double freedom_above, double freedom_below) {
  return cdf(complement(
      boost::math::fisher_f_distribution<double, InDoubles>(freedom_above, freedom_below), value));
}

}  // namespace clrip
