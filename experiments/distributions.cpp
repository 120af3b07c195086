#include "experiments/distributions.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace clrip {

double student_quantile(double probability, double freedom) {
  return quantile(boost::math::students_t(freedom), probability);
}

double chi_squared_tail(double value, double freedom) {
  return cdf(complement(boost::math::chi_squared(freedom), value));
}

double fisher_tail(double value, double freedom_above, double freedom_below) {
  return cdf(complement(boost::math::fisher_f(freedom_above, freedom_below), value));
}

}  // namespace clrip
