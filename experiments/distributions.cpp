#include "experiments/distributions.hpp"

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace clrip {

namespace {

/// By default Boost works in long double, which is another type on each instruction set. It would
/// also throw where a step overflows, though the chance that it is after is then simply 0 or 1.
using InDoubles = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

using Student = boost::math::students_t_distribution<double, InDoubles>;
using Binomial = boost::math::binomial_distribution<double, InDoubles>;

}  // namespace

double student_quantile(double probability, double freedom) {
  return quantile(Student(freedom), probability);
}

double student_tail(double value, double freedom) {
  return cdf(complement(Student(freedom), value));
}

double chi_squared_tail(double value, double freedom) {
  return boost::math::gamma_q(freedom / 2, value / 2, InDoubles());
}

double fisher_tail(double value, double freedom_above, double freedom_below) {
  return cdf(complement(
      boost::math::fisher_f_distribution<double, InDoubles>(freedom_above, freedom_below), value));
}

double chance_of_heads(std::size_t most_heads, std::size_t tosses) {
  return cdf(Binomial(static_cast<double>(tosses), 0.5), static_cast<double>(most_heads));
}

double evidence_for_rate_above(double rate, double hits, std::size_t trials) {
  const double a = hits + 1;
  const double b = static_cast<double>(trials) - hits + 1;
  return boost::math::ibetac(a, b, rate, InDoubles()) /
         boost::math::ibeta_derivative(a, b, rate, InDoubles()) / (1 - rate);
}

double least_hit_rate(std::size_t hits, std::size_t trials, double risk) {
  return Binomial::find_lower_bound_on_p(static_cast<double>(trials), static_cast<double>(hits),
                                         risk);
}

}  // namespace clrip
